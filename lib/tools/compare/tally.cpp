#include "tools/compare/tally.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

namespace daub {
namespace {

/// Stands in for an infinite difference, so that sums and reports stay finite.
constexpr double huge = 1e30;
/// So that `2/255` allows a difference of two steps, however each was rounded.
constexpr double rounding = 1 + 1e-6;

/// A sample of a smaller plane stands for several pixels.
Rectangle stretched(int x, int y, Size plane, Size frame) {
    const auto first = [](std::int64_t at, int whole, int part) { return static_cast<int>(at * whole / part); };
    if (plane == frame) return {x, y, {1, 1}};
    const int left = first(x, frame.width, plane.width);
    const int top = first(y, frame.height, plane.height);
    return {left,
            top,
            {std::max(first(x + 1, frame.width, plane.width) - left, 1),
             std::max(first(y + 1, frame.height, plane.height) - top, 1)}};
}

/// Overscan goes with the nearest pixel.
Rectangle placed(int x, int y, Corner corner, Size frame) {
    const auto within = [](std::int64_t at, int side) {
        return static_cast<int>(std::clamp<std::int64_t>(at, 0, side - 1));
    };
    return {within(corner.x + x, frame.width), within(corner.y + y, frame.height), {1, 1}};
}

}  // namespace

Tally::Tally(Size size, const Thresholds& thresholds, const PixelUses& uses, double slack)
    : size_(size),
      thresholds_(thresholds),
      uses_(uses),
      slack_(slack),
      differences_(std::size_t{1} * size.width * size.height),
      is_over_(differences_.size()) {}

void Tally::add(const Picture& a, const Picture& b, std::optional<Corner> corner) {
    for (int plane = 0; plane < a.format.plane_count(); ++plane) {
        if (a.format.sample == SampleType::u8) add_plane<std::uint8_t>(a, b, plane, corner);
        if (a.format.sample == SampleType::u16) add_plane<std::uint16_t>(a, b, plane, corner);
        if (a.format.sample == SampleType::f32) add_plane<float>(a, b, plane, corner);
    }
}

template <class Sample>
void Tally::add_plane(const Picture& a, const Picture& b, int plane, std::optional<Corner> corner) {
    const double scale = a.format.sample == SampleType::f32 ? 1 : 1.0 / ((1 << a.format.bits) - 1);
    const Size extent = a.format.plane_size(a.size, plane);
    samples_ += 1.0 * extent.width * extent.height;
    for (int y = 0; y < extent.height; ++y) {
        const auto* first = a.row<const Sample>(plane, y);
        const auto* second = b.row<const Sample>(plane, y);
        if (std::memcmp(first, second, sizeof(Sample) * extent.width) == 0) continue;
        for (int x = 0; x < extent.width; ++x) {
            if (first[x] == second[x]) continue;
            const double reference = std::min(std::abs(first[x] * scale), huge);
            const double difference = std::min(std::abs(1.0 * first[x] - second[x]) * scale, huge);
            if (difference <= slack_ * std::max(reference, 1.0)) continue;
            add_sample(corner ? placed(x, y, *corner, size_) : stretched(x, y, extent, size_), reference, difference);
        }
    }
}

void Tally::add_sample(const Rectangle& pixels, double reference, double difference) {
    const auto each_pixel = [&](const auto& visit) {
        for (int y = pixels.y; y < pixels.y + pixels.size.height; ++y) {
            for (int x = pixels.x; x < pixels.x + pixels.size.width; ++x) visit(std::size_t{1} * y * size_.width + x);
        }
    };
    const auto amount = static_cast<float>(difference);
    // Chroma that is shared with an ignored pixel may have changed for that pixel's sake.
    bool is_ignored = false;
    each_pixel([&](std::size_t at) {
        if (uses_.empty() || uses_[at] == PixelUse::counted) return;
        is_ignored = true;
        differences_[at] = std::max(differences_[at], amount);
    });
    if (is_ignored) return;
    squares_ += difference * difference;
    largest_ = std::max(largest_, amount);
    bool is_over = amount > static_cast<float>(thresholds_.max_difference.value_or(0) * rounding);
    if (is_over && thresholds_.max_relative) {
        const double relative = reference > 0 ? std::min(difference / reference, huge) : huge;
        largest_relative_ = std::max(largest_relative_, relative);
        is_over = relative > *thresholds_.max_relative * rounding;
    }
    each_pixel([&](std::size_t at) {
        differences_[at] = std::max(differences_[at], amount);
        if (is_over) is_over_[at] = true;
    });
}

Measures Tally::measures() const {
    Measures measures{.psnr = std::numeric_limits<double>::infinity(), .ssim = 1, .flip = 0};
    if (thresholds_.max_relative) measures.max_relative = largest_relative_;
    for (std::size_t at = 0; at < uses_.size(); ++at) {
        if (uses_[at] == PixelUse::antialiased) ++measures.antialiased_pixels;
        if (uses_[at] != PixelUse::in_area) continue;
        ++measures.ignored_pixels;
        if (differences_[at] > 0) ++measures.ignored_differences;
    }
    if (!has_difference()) return measures;
    // Ignoring more must not make what is left look better.
    const auto all = static_cast<double>(differences_.size());
    const double compared = all - static_cast<double>(measures.ignored_pixels);
    measures.max_difference = largest_;
    measures.share = static_cast<double>(std::ranges::count(is_over_, true)) / compared;
    measures.psnr = -10 * std::log10(squares_ / (samples_ * (compared / all)));
    measures.ssim = measures.flip = std::nullopt;
    return measures;
}

}  // namespace daub
