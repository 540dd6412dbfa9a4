#include "core/frame_range.h"

#include <algorithm>
#include <charconv>

#include "core/error.h"

namespace daub {
namespace {

constexpr std::int64_t largest_number = 1'000'000'000'000;

constexpr std::int64_t no_end = 2 * largest_number;

class RangeReader {
public:
    explicit RangeReader(std::string_view text) : text_(text), rest_(text) {}

    FrameRange::Span span() {
        FrameRange::Span span{.first = number(), .last = 0, .step = 1};
        span.last = span.first;
        if (!take('-')) return span;
        span.last = number();
        if (take('x') || take(':')) span.step = number();
        if (span.last < span.first) refuse("a span ends before it starts");
        if (span.step < 1) refuse("a step must be 1 or more");
        span.last -= (span.last - span.first) % span.step;
        return span;
    }

    bool take(char symbol) {
        skip_spaces();
        if (!rest_.starts_with(symbol)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    void expect_end() const {
        if (!rest_.empty()) refuse(fmt::format("unexpected '{}'", rest_));
    }

private:
    void skip_spaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size())); }

    std::int64_t number() {
        skip_spaces();
        std::int64_t value = 0;
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
        if (error == std::errc::invalid_argument) refuse("a number is missing");
        if (error != std::errc{} || value > largest_number || value < -largest_number) refuse("a number is too large");
        rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
        return value;
    }

    [[noreturn]] void refuse(std::string_view cause) const {
        fail(Fault::usage, "frame range '{}': {}; write it like 10-20, 1-100x5 or 1,5,9-12", text_, cause);
    }

    std::string_view text_;
    std::string_view rest_;
};

}  // namespace

FrameRange FrameRange::parse(std::string_view text) {
    RangeReader reader(text);
    FrameRange range;
    range.spans_.push_back(reader.span());
    while (reader.take(',')) range.spans_.push_back(reader.span());
    reader.expect_end();
    return range;
}

FrameRange FrameRange::from(std::int64_t first) { return of({{first, no_end, 1}}); }

FrameRange FrameRange::of(std::vector<Span> spans) {
    FrameRange range;
    range.spans_ = std::move(spans);
    return range;
}

FrameRange FrameRange::with_lead_in(std::int64_t count, std::int64_t earliest) const {
    FrameRange wider = *this;
    const auto add = [&](Span span) {
        if (span.first < earliest) span.first += (earliest - span.first + span.step - 1) / span.step * span.step;
        if (span.first <= span.last) wider.spans_.push_back(span);
    };
    for (const auto& [first, last, step] : spans_) {
        if (count >= step - 1) {
            add({first - count, last, 1});
            continue;
        }
        for (std::int64_t back = 1; back <= count; ++back) add({first - back, last - back, step});
    }
    return wider;
}

FrameRange FrameRange::clipped(std::int64_t first, std::optional<std::int64_t> last) const {
    std::vector<Span> parts;
    for (const Span& span : is_all() ? from(first).spans_ : spans_) {
        const auto start = of({span}).next_from(first);
        const std::int64_t end = std::min(span.last, last.value_or(no_end));
        if (start && *start <= end) parts.push_back({*start, end - (end - *start) % span.step, span.step});
    }
    return of(std::move(parts));
}

bool FrameRange::contains(std::int64_t number) const { return next_from(number) == number; }

std::optional<std::int64_t> FrameRange::next_from(std::int64_t number) const {
    if (is_all()) return number;
    std::optional<std::int64_t> best;
    for (const Span& span : spans_) {
        if (number > span.last) continue;
        const std::int64_t steps = (std::max(number, span.first) - span.first + span.step - 1) / span.step;
        const std::int64_t member = span.first + steps * span.step;
        best = std::min(best.value_or(member), member);
    }
    return best;
}

std::string to_string(const FrameRange& range) {
    std::string text;
    for (const auto& [first, last, step] : range.spans()) {
        text += fmt::format("{}{}", text.empty() ? "" : ",", first);
        if (first != last) text += fmt::format("-{}", last);
        if (first != last && step > 1) text += fmt::format("x{}", step);
    }
    return text;
}

std::optional<std::int64_t> FrameRange::first() const {
    if (is_all()) return std::nullopt;
    return std::ranges::min(spans_, {}, &Span::first).first;
}

std::optional<std::int64_t> FrameRange::last() const {
    if (is_all()) return std::nullopt;
    const std::int64_t last = std::ranges::max(spans_, {}, &Span::last).last;
    return last == no_end ? std::nullopt : std::optional(last);
}

}  // namespace daub
