#include "tools/compare/difference.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "core/suggest.h"
#include "kernels/dialect/vectors.h"
#include "tools/compare/antialiasing.h"
#include "tools/compare/tally.h"

namespace daub {

namespace {

Size upright_size(const Specimen& specimen) { return specimen.frame.orientation.upright(specimen.frame.picture.size); }

std::vector<std::string> channel_names(const Specimen& specimen, bool as_stored) {
    std::vector<std::string> names;
    if (as_stored) {
        for (const auto& [name, plane] : specimen.channels) names.push_back(name);
        return names;
    }
    const PixelFormat& format = specimen.frame.picture.format;
    names = format.model == ColorModel::gray ? std::vector<std::string>{"Y"} : std::vector<std::string>{"R", "G", "B"};
    if (format.alpha) names.emplace_back("A");
    if (std::ssize(specimen.channels) > format.plane_count()) names.emplace_back("further passes");
    return names;
}

std::string first_nan(const Picture& picture) {
    if (picture.format.sample != SampleType::f32) return "";
    for (int plane = 0; plane < picture.format.plane_count(); ++plane) {
        const Size size = picture.format.plane_size(picture.size, plane);
        for (int y = 0; y < size.height; ++y) {
            const std::span row(picture.row<const float>(plane, y), size.width);
            const auto found = std::ranges::find_if(row, [](float value) { return std::isnan(value); });
            if (found != row.end()) return fmt::format("a NaN at {},{}", found - row.begin(), y);
        }
    }
    return "";
}

std::string first_nan(const Specimen& specimen) {
    for (const auto& [name, plane] : specimen.channels) {
        if (const std::string place = first_nan(plane); !place.empty()) return fmt::format("{} in {}", place, name);
    }
    return specimen.channels.empty() ? first_nan(specimen.frame.picture) : "";
}

/// Why no threshold can make the pair pass; empty if there is no such reason.
std::string mismatch(const Specimen& a, const Specimen& b) {
    const auto text = [](Size size) { return fmt::format("{}x{}", size.width, size.height); };
    if (upright_size(a) != upright_size(b))
        return fmt::format("the sizes are {} and {}", text(upright_size(a)), text(upright_size(b)));
    const bool as_stored = !a.channels.empty() && !b.channels.empty();
    if (const auto first = channel_names(a, as_stored), second = channel_names(b, as_stored); first != second)
        return fmt::format("the channels are {} and {}", join(first, ","), join(second, ","));
    for (const auto& [name, plane] : a.channels) {
        if (as_stored && plane.size != b.channels.at(name).size)
            return fmt::format("the data windows of {} are {} and {}", name, text(plane.size),
                               text(b.channels.at(name).size));
    }
    if (const std::string place = first_nan(a); !place.empty()) return "the first has " + place;
    if (const std::string place = first_nan(b); !place.empty()) return "the second has " + place;
    return "";
}

std::string relative_text(std::optional<double> relative) {
    constexpr double as_good_as_infinite = 1e6;
    if (!relative) return "";
    if (*relative > as_good_as_infinite) return ", and from a value of about 0, for which add --max-diff";
    return fmt::format(" and {:.4g}% of the value", 100 * *relative);
}

kernels::Float3 heat_color(float error) {
    constexpr std::array<kernels::Float3, 5> stops{
        {{0, 0, 0}, {75, 20, 125}, {190, 50, 120}, {250, 140, 80}, {255, 250, 190}}};
    const float at = kernels::clamp(error, 0.f, 0.9999f) * 4;
    const auto below = static_cast<std::size_t>(at);
    return kernels::mix(stops[below], stops[below + 1], kernels::fract(at));
}

}  // namespace

Picture Differ::as_floats(const Specimen& specimen, bool is_light) {
    const PixelFormat floats{.sample = SampleType::f32, .bits = 32, .alpha = specimen.frame.picture.format.alpha};
    return is_light ? perception_.light(specimen.frame) : perception_.show(specimen.frame, floats);
}

Measures Differ::tally(const Specimen& a, const Specimen& b) {
    constexpr double conversion_slack = 5e-7;
    const PixelFormat& format = a.frame.picture.format;
    const bool has_channels = !a.channels.empty() && !b.channels.empty();
    // Chroma is no share of a colour, and its samples do not lie on the edges.
    const bool needs_rgb = format.model == ColorModel::yuv && (thresholds_.max_relative || ignored_.antialiasing);
    const bool as_stored =
        has_channels || (format == b.frame.picture.format && !needs_rgb && a.frame.orientation == Orientation{} &&
                         b.frame.orientation == Orientation{});
    Tally sum(size_, thresholds_, uses_, as_stored ? 0 : conversion_slack);
    if (has_channels) {
        for (const auto& [name, plane] : a.channels) {
            const bool is_placed = ignored_.any() && a.corners.contains(name);
            sum.add(plane, b.channels.at(name), is_placed ? std::optional(a.corners.at(name)) : std::nullopt);
        }
        // Equal samples may still lie at different places of the display window.
        if (!sum.has_difference() && format == b.frame.picture.format) sum.add(a.frame.picture, b.frame.picture);
    } else if (as_stored) {
        sum.add(a.frame.picture, b.frame.picture);
    } else {
        const bool is_light = are_light(a.frame, b.frame);
        sum.add(as_floats(a, is_light), as_floats(b, is_light));
    }
    differences_ = sum.differences();
    return sum.measures();
}

Measures Differ::measure(const Specimen& a, const Specimen& b) {
    const bool is_light = are_light(a.frame, b.frame);
    uses_ = areas_.uses;
    Measures measures = tally(a, b);
    if (ignored_.antialiasing && measures.max_difference > 0) {
        const Picture first = as_floats(a, is_light);
        const Picture second = as_floats(b, is_light);
        for (std::size_t at = 0; at < uses_.size(); ++at) {
            if (differences_[at] > 0 && uses_[at] == PixelUse::counted &&
                differs_by_antialiasing(first, second, static_cast<int>(at % size_.width),
                                        static_cast<int>(at / size_.width)))
                uses_[at] = PixelUse::antialiased;
        }
        measures = tally(a, b);
    }
    measures.is_hdr = is_light;
    return measures;
}

std::string Differ::breach(const Measures& measures) const {
    const Thresholds& limit = thresholds_;
    std::vector<std::string> reasons;
    if ((!limit.any() || limit.limit_samples()) && measures.share > limit.max_share.value_or(0)) {
        reasons.push_back(
            fmt::format("{:.3g}% of the pixels differ{}, by up to {:.4g} ({:.3g}/255){}", 100 * measures.share,
                        limit.max_difference || limit.max_relative ? " too much" : "", measures.max_difference,
                        255 * measures.max_difference, relative_text(measures.max_relative)));
    }
    if (limit.min_psnr && measures.psnr < *limit.min_psnr)
        reasons.push_back(fmt::format("PSNR is {:.2f} dB, under {}", measures.psnr, *limit.min_psnr));
    if (limit.min_ssim && measures.ssim < limit.min_ssim)
        reasons.push_back(fmt::format("SSIM is {:.5f}, under {}", measures.ssim.value_or(0), *limit.min_ssim));
    if (limit.max_flip && measures.flip > limit.max_flip)
        reasons.push_back(fmt::format("mean {}FLIP is {:.5f}, over {}", measures.is_hdr ? "HDR-" : "",
                                      measures.flip.value_or(0), *limit.max_flip));
    return join(reasons, "; ");
}

FrameVerdict Differ::compare(std::int64_t frame, const Specimen& a, const Specimen& b) {
    judgement_.reset();
    if (a.hash || b.hash) {
        if (thresholds_.any())
            fail(Fault::usage,
                 "a hash list only says whether frames are equal; drop the thresholds, or compare pictures");
        if (ignored_.any())
            fail(Fault::usage, "a hash list has no pixels to ignore; drop the --ignore options, or compare pictures");
        const auto hash = [](const Specimen& one) { return one.hash ? *one.hash : hash_pixels(one.frame.picture); };
        if (hash(a) != hash(b)) return {frame, fmt::format("the hashes are {:016x} and {:016x}", hash(a), hash(b))};
        const std::string place = first_nan(a.hash ? b : a);
        return {frame, place.empty() ? "" : "the picture has " + place};
    }
    if (const std::string reason = mismatch(a, b); !reason.empty()) return {frame, reason};
    if (thresholds_.max_difference >= 1 && a.frame.picture.format.sample != SampleType::f32)
        fail(Fault::usage, "--max-diff {0} would pass any picture, since white is 1; write {0}/255 for 8-bit steps",
             *thresholds_.max_difference);
    size_ = upright_size(a);
    if (ignored_.any() && areas_.size != size_) areas_ = place_areas(ignored_.areas, size_, perception_);
    if (!areas_.failure.empty()) return {.frame = frame, .failure = areas_.failure, .is_fault_of_ignore = true};
    Measures measures = measure(a, b);
    if (measures.max_difference > 0 && (measures_all_ || thresholds_.are_perceptual())) add_perception(a, b, measures);
    return {frame, breach(measures), measures};
}

void Differ::add_perception(const Specimen& a, const Specimen& b, Measures& measures) {
    if (!judgement_) judgement_ = perception_.judge(a.frame, b.frame, uses_);
    measures.ssim = judgement_->ssim;
    measures.flip = judgement_->flip;
}

Picture Differ::heat_map(const Specimen& a, const Specimen& b) {
    constexpr float faintest = 0.14f;
    if (!judgement_) judgement_ = perception_.judge(a.frame, b.frame, uses_);
    Picture map = make_picture({}, size_);
    for (int y = 0; y < size_.height; ++y) {
        for (int x = 0; x < size_.width; ++x) {
            const std::size_t at = std::size_t{1} * y * size_.width + x;
            const bool is_counted = uses_.empty() || uses_[at] == PixelUse::counted;
            const float error = judgement_->flip_map.row<const float>(0, y)[x];
            const kernels::Float3 color =
                heat_color(is_counted ? std::max(error, differences_[at] > 0 ? faintest : 0) : 0);
            map.row<std::uint8_t>(0, y)[x] = static_cast<std::uint8_t>(color.x);
            map.row<std::uint8_t>(1, y)[x] = static_cast<std::uint8_t>(color.y);
            map.row<std::uint8_t>(2, y)[x] = static_cast<std::uint8_t>(color.z);
        }
    }
    return map;
}

}  // namespace daub
