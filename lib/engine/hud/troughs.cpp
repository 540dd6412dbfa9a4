#include "engine/hud/troughs.h"

#include <algorithm>
#include <cstdlib>

#include "core/side_inputs.h"

namespace daub::hud {
namespace {

constexpr int color_slack = 3;
constexpr int lowest = 6;
/// How far a trough may stand out above and below its bar.
constexpr int overhang = 5;
constexpr int least_row_percent = 80;

/// The pixels of a frame that have the colour of one of them.
class Flat {
public:
    Flat(const Glance& frame, int x, int y) : frame_(frame), seed_(y * frame.size.width + x) {}

    [[nodiscard]] bool has(int x, int y, int slack = color_slack) const {
        const int at = y * frame_.size.width + x;
        return std::ranges::all_of(frame_.values,
                                   [&](const Bytes& plane) { return std::abs(plane[at] - plane[seed_]) <= slack; });
    }

    [[nodiscard]] bool fills_row(const Box& strip, int y) const {
        if (y < 0 || y >= frame_.size.height) return false;
        int count = 0;
        for (int x = strip.left; x < strip.right; ++x) count += has(x, y) ? 1 : 0;
        return 100 * count >= least_row_percent * strip.width();
    }

private:
    const Glance& frame_;
    int seed_;
};

/// Grows a piece of a row upwards and downwards. False if the colour runs on into the scene, or is only a line.
bool grow_to_trough(const Flat& flat, const Box& line, Box& strip) {
    const auto is_within = [&] { return strip.top >= line.top - overhang && strip.bottom <= line.bottom + overhang; };
    while (is_within() && flat.fills_row(strip, strip.top - 1)) --strip.top;
    while (is_within() && flat.fills_row(strip, strip.bottom)) ++strip.bottom;
    return is_within() && strip.height() >= lowest && 2 * strip.height() >= line.height();
}

/// Whether the bar's full part adjoins the strip on one `side` (-1 or 1): flat too, of another colour, and found.
bool adjoins_bar(const Glance& frame, const Bytes& mask, const Flat& trough, const Box& strip, int side) {
    constexpr int gap = 10;
    constexpr int shading = 10;
    const int y = (strip.top + strip.bottom) / 2;
    const int first = side < 0 ? strip.left - gap : strip.right + gap;
    const int last = first + side * strip.height();
    if (std::min(first, last) < 0 || std::max(first, last) >= frame.size.width) return false;
    const Flat bar(frame, first, y);
    for (int x = first; x != last; x += side) {
        if (mask[y * frame.size.width + x] == 0 || trough.has(x, y, 2 * shading)) return false;
        for (const int aside : {-strip.height() / 5, 0, strip.height() / 5}) {
            if (!bar.has(x, y + aside, shading)) return false;
        }
    }
    return true;
}

}  // namespace

void add_troughs(const Box& line, const Glance& frame, Bytes& mask) {
    constexpr int step = 4;
    const int width = frame.size.width;
    const int y = (line.top + line.bottom) / 2;
    for (int x = line.left; x < line.right; x += step) {
        const Flat flat(frame, x, y);
        Box strip{x, y, x + 1, y + 1};
        while (strip.left > 0 && flat.has(strip.left - 1, y)) --strip.left;
        while (strip.right < width && flat.has(strip.right, y)) ++strip.right;
        x = strip.right - 1;
        if (2 * strip.width() < line.height() || 2 * strip.width() > width || !grow_to_trough(flat, line, strip))
            continue;
        if (!adjoins_bar(frame, mask, flat, strip, -1) && !adjoins_bar(frame, mask, flat, strip, 1)) continue;
        // Compression spreads the colours of its neighbours into its ends.
        const Box whole = strip.grown(step, 1, frame.size);
        for (int row = whole.top; row < whole.bottom; ++row) {
            const bool is_inside = row >= strip.top && row < strip.bottom;
            for (int column = whole.left; column < whole.right; ++column) {
                const bool is_within = is_inside && column >= strip.left && column < strip.right;
                if (is_within || flat.has(column, row, 2 * color_slack))
                    mask[row * width + column] = HudCoding::certain;
            }
        }
    }
}

}  // namespace daub::hud
