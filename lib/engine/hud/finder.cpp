#include "engine/hud/finder.h"

#include <algorithm>
#include <cmath>

#include "core/side_inputs.h"
#include "engine/hud/shapes.h"
#include "engine/hud/troughs.h"

namespace daub::hud {
namespace {

constexpr int glances_a_second = 6;

/// All in glances.
struct SpanKind {
    int length;
    int step;   ///< from the start of one to that of the next
    int reach;  ///< how far before and after itself its finding is tried
    Demands demands;
};

constexpr std::array span_kinds{SpanKind{3, 1, 1, {.least_moving_percent = 100, .is_brief = true}},
                                SpanKind{7, 2, 4, {.least_moving_percent = 40}},
                                SpanKind{19, 6, 12, {.least_moving_percent = 25, .is_long = true}}};
constexpr SpanKind longest = span_kinds.back();

/// How far from a frame the glances lie that it usually needs.
constexpr int horizon = longest.reach + longest.length;
/// While nothing tells, the last finding that did is kept for so long.
constexpr int memory = 30 * glances_a_second;

/// A doubtful rim, in which the renderer finds the soft edge at the picture's own size.
void write_with_rim(const Bytes& mask, const Picture& picture) {
    const auto [width, height] = picture.size;
    Bytes near(width + 2);
    for (int y = 0; y < height; ++y) {
        const auto row = [&](int dy) {
            return &mask[static_cast<std::size_t>(std::clamp(y + dy, 0, picture.size.height - 1)) * picture.size.width];
        };
        const std::array rows{row(-1), row(0), row(1)};
        std::uint8_t* __restrict any = near.data() + 1;
        for (int x = 0; x < width; ++x) any[x] = rows[0][x] | rows[1][x] | rows[2][x];
        auto* __restrict out = picture.row<std::uint8_t>(0, y);
        for (int x = 0; x < width; ++x) {
            const std::uint8_t rim = (any[x - 1] | any[x] | any[x + 1]) != 0 ? HudCoding::doubtful : 0;
            out[x] = std::max(rows[1][x], rim);
        }
    }
}

}  // namespace

Finder::Finder(Size stored, double frame_rate, Read read)
    : size_(glance_size(stored)),
      stride_(static_cast<int>(std::clamp(std::round(frame_rate / glances_a_second), 1.0, 1000.0))),
      read_(std::move(read)) {}

void Finder::restart(std::int64_t glance) {
    first_ = next_ = std::max<std::int64_t>(glance, 0);
    has_ended_ = false;
    recent_.clear();
    findings_ = {};
}

void Finder::find(int length, std::int64_t first, std::int64_t count) {
    auto glance = recent_.end() - count;
    Envelope envelope(*glance);
    while (++glance != recent_.end()) envelope.add(*glance);
    findings_[length].try_emplace(first, envelope, span_kinds[length].demands);
}

void Finder::look_ahead_to(std::int64_t glance) {
    while (next_ <= glance && !has_ended_) {
        const std::optional<Picture> picture = read_(next_ * stride_);
        has_ended_ = !picture;
        if (picture) {
            if (std::ssize(recent_) == longest.length) recent_.pop_front();
            recent_.push_back(glance_at(*picture, size_));
            ++next_;
        }
        for (int length = 0; length < lengths; ++length) {
            const SpanKind& kind = span_kinds[length];
            const std::int64_t first = next_ - kind.length;
            if (picture && first >= first_ && first % kind.step == 0) find(length, first, kind.length);
            // A clip that is shorter than a span is one.
            if (!picture && first_ == 0 && first < 0 && next_ >= span_kinds.front().length) find(length, 0, next_);
        }
    }
}

std::vector<const Finding*> Finder::findings_near(std::int64_t glance, int length) const {
    const SpanKind& kind = span_kinds[length];
    const Findings& all = findings_[length];
    const auto first = all.lower_bound(glance - kind.reach - kind.length + 1);
    std::vector<const Finding*> near;
    for (auto span = first; span != all.end() && span->first <= glance + kind.reach + 1; ++span) {
        if (span->second.is_telling()) near.push_back(&span->second);
    }
    return near;
}

void Finder::forget_before(std::int64_t glance) {
    for (Findings& findings : findings_) {
        // The last that tells is what is remembered while the camera rests.
        const auto end = findings.lower_bound(glance);
        const auto kept = std::find_if(std::make_reverse_iterator(end), findings.rend(),
                                       [](const auto& span) { return span.second.is_telling(); });
        const std::int64_t key = kept == findings.rend() ? glance : kept->first;
        std::erase_if(findings, [&](const auto& span) { return span.first < glance && span.first != key; });
    }
}

std::optional<Picture> Finder::mask_for(const Picture& picture, std::int64_t position) {
    const std::int64_t glance = position / stride_;
    if (first_ < 0 || glance < asked_ || glance - horizon > next_) restart(glance - horizon);
    asked_ = glance;
    look_ahead_to(glance + horizon);
    const bool is_resting = findings_near(glance, lengths - 1).empty();
    const Findings& long_findings = findings_.back();
    const auto remembered = [&]() -> const Finding* {
        const Finding* last = nullptr;
        for (auto span = long_findings.lower_bound(glance - memory);
             span != long_findings.end() && span->first < glance; ++span)
            last = span->second.is_telling() ? &span->second : last;
        return last;
    };
    if (is_resting && remembered() == nullptr && first_ > std::max<std::int64_t>(glance - memory, 0)) {
        restart(glance - memory);
        look_ahead_to(glance + horizon);
    }
    forget_before(glance - horizon);

    std::vector<const Finding*> near = findings_near(glance, lengths - 1);
    if (const Finding* last = is_resting ? remembered() : nullptr) near.push_back(last);
    const std::ptrdiff_t longest_count = std::ssize(near);
    for (int length = lengths - 2; length >= 0; --length)
        std::ranges::copy(findings_near(glance, length), std::back_inserter(near));
    if (near.empty()) return std::nullopt;

    const Glance frame = glance_at(picture, size_);
    Bytes mask(frame.values[0].size());
    const auto shorter = near.begin() + longest_count;
    std::for_each(near.begin(), shorter, [&](const Finding* finding) { finding->recognise(frame, mask); });
    const Bytes lasting = mask;
    std::for_each(shorter, near.end(), [&](const Finding* finding) { finding->recognise(frame, mask); });
    std::vector<Lettering> letterings;
    for (const Finding* finding : near) {
        for (const Lettering& lettering : finding->letterings()) {
            const auto covers = [&](const Lettering& other) { return other.covers(lettering); };
            if (std::ranges::none_of(letterings, covers)) letterings.push_back(lettering);
        }
    }
    for (const Lettering& lettering : letterings) add_ink(lettering, frame, mask);
    fit_shapes(frame, lasting, mask);
    for (const Lettering& lettering : letterings) add_troughs(lettering.box, frame, mask);
    Picture result = pool_.take({.model = ColorModel::gray}, size_);
    write_with_rim(mask, result);
    return result;
}

}  // namespace daub::hud
