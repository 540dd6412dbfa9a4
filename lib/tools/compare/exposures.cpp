#include "tools/compare/exposures.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/compare/film_curve.h"

namespace daub {
namespace {

/// What the paper takes for just short of white, after the tone curve.
constexpr double bright = 0.85;
/// Takes the place of a median of 0, which no exposure would make bright.
constexpr float darkest = std::numeric_limits<float>::epsilon();

template <class Visit>
void visit_light(const Picture& picture, const PixelUses& uses, const Visit& visit) {
    for (int y = 0; y < picture.size.height; ++y) {
        for (int x = 0; x < picture.size.width; ++x) {
            if (!uses.empty() && uses[std::size_t{1} * y * picture.size.width + x] == PixelUse::in_area) continue;
            visit(picture.row<const float>(0, y)[x], picture.row<const float>(1, y)[x],
                  picture.row<const float>(2, y)[x]);
        }
    }
}

std::vector<float> luminances(const Picture& picture, const PixelUses& uses) {
    std::vector<float> values;
    visit_light(picture, uses, [&](float red, float green, float blue) {
        const float luminance = 0.2126f * red + 0.7152f * green + 0.0722f * blue;
        values.push_back(luminance > darkest ? std::min(luminance, std::numeric_limits<float>::max()) : darkest);
    });
    return values;
}

/// The light that the tone curve takes to `bright`: the positive root of a quadratic.
double bright_light() {
    using Curve = kernels::FilmCurve;
    const double square = Curve::a - bright * Curve::c;
    const double linear = Curve::b - bright * Curve::d;
    return (std::sqrt(linear * linear + 4 * square * bright * Curve::e) - linear) / (2 * square) / Curve::gain;
}

}  // namespace

std::vector<float> flip_exposures(const Picture& reference, const Picture& test, const PixelUses& uses) {
    std::vector<float> values = luminances(reference, uses);
    if (values.empty()) return {0};
    // A black reference has no range of its own.
    if (std::ranges::max(values) == darkest) values = luminances(test, uses);
    const auto median = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, median);
    const double first = std::log2(bright_light() / std::ranges::max(values));
    const double last = std::log2(bright_light() / *median);
    const int count = std::max(static_cast<int>(std::ceil(last - first)), 2);
    std::vector<float> stops(count);
    for (int i = 0; i < count; ++i) stops[i] = static_cast<float>(first + (last - first) * i / (count - 1));
    return stops;
}

float peak_light(const Picture& picture, const PixelUses& uses) {
    float peak = 0;
    visit_light(picture, uses, [&](float red, float green, float blue) { peak = std::max({peak, red, green, blue}); });
    return peak;
}

}  // namespace daub
