// Anti-aliasing mixes the colours that meet at an edge. So it brings no colour that the other picture lacks nearby,
// changes nothing where both pictures are flat, and never takes a pixel all the way from one side to the other.
#include "tools/compare/antialiasing.h"

#include <algorithm>
#include <cmath>

namespace daub {
namespace {

using Color = std::array<float, 4>;

/// Of the contrast: how far a mix may lie beyond its colours, for rounding and the ringing of a sharp filter.
constexpr float overshoot = 1.f / 12;
/// Of the contrast: a larger change means that the edge has moved by a whole pixel.
constexpr float whole_step = 0.95f;
/// Of the contrast: up to this, the colour may come from two pixels away, as at a tip that sampling has missed.
constexpr float faint_step = 0.5f;
/// Of a pixel's change: what a neighbour must make up for, where a thin line is spread over two pixels.
constexpr float least_made_up = 0.25f;

Color color_at(const Picture& picture, int x, int y) {
    Color color{};
    for (int plane = 0; plane < picture.format.plane_count(); ++plane)
        color[plane] = picture.row<const float>(plane, y)[x];
    return color;
}

template <class Visit>
void visit_around(Size size, int x, int y, int radius, const Visit& visit) {
    for (int row = std::max(y - radius, 0); row <= std::min(y + radius, size.height - 1); ++row) {
        for (int column = std::max(x - radius, 0); column <= std::min(x + radius, size.width - 1); ++column)
            visit(column, row);
    }
}

/// The lowest and highest value of each channel around a pixel.
struct Range {
    Color low;
    Color high;

    Range(const Picture& picture, int x, int y, int radius) : low(color_at(picture, x, y)), high(low) {
        visit_around(picture.size, x, y, radius, [&](int column, int row) {
            const Color color = color_at(picture, column, row);
            for (std::size_t i = 0; i < color.size(); ++i) {
                low[i] = std::min(low[i], color[i]);
                high[i] = std::max(high[i], color[i]);
            }
        });
    }

    [[nodiscard]] float contrast() const {
        return std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2], high[3] - low[3]});
    }

    [[nodiscard]] bool holds(const Color& color) const {
        const float slack = overshoot * contrast();
        for (std::size_t i = 0; i < color.size(); ++i) {
            if (color[i] < low[i] - slack || color[i] > high[i] + slack) return false;
        }
        return true;
    }
};

/// Whether a neighbour changes the other way. A line that has only become fainter has no such neighbour.
bool is_made_up_for(const Picture& a, const Picture& b, int x, int y, int plane) {
    const auto change = [&](int column, int row) {
        return b.row<const float>(plane, row)[column] - a.row<const float>(plane, row)[column];
    };
    bool found = false;
    visit_around(a.size, x, y, 1,
                 [&](int column, int row) { found = found || change(column, row) / change(x, y) <= -least_made_up; });
    return found;
}

}  // namespace

bool differs_by_antialiasing(const Picture& a, const Picture& b, int x, int y) {
    const Color first = color_at(a, x, y);
    const Color second = color_at(b, x, y);
    Color steps{};
    std::ranges::transform(first, second, steps.begin(), [](float from, float to) { return std::abs(to - from); });
    const auto plane = static_cast<int>(std::ranges::max_element(steps) - steps.begin());
    const float step = steps[plane];
    const Range near_a(a, x, y, 1);
    const Range near_b(b, x, y, 1);
    const float contrast =
        std::max(near_a.high[plane], near_b.high[plane]) - std::min(near_a.low[plane], near_b.low[plane]);
    const Range wide_a(a, x, y, 2);
    const Range wide_b(b, x, y, 2);
    const bool is_on_edge = step <= std::max(near_a.contrast(), near_b.contrast());
    if (step == 0 || !is_on_edge) return false;
    if (step <= faint_step * std::min(wide_a.contrast(), wide_b.contrast()) && wide_a.holds(second) &&
        wide_b.holds(first))
        return true;
    if (step > whole_step * contrast) return false;
    const bool a_explains = near_a.holds(second);
    const bool b_explains = near_b.holds(first);
    return (a_explains && b_explains) || ((a_explains || b_explains) && is_made_up_for(a, b, x, y, plane));
}

}  // namespace daub
