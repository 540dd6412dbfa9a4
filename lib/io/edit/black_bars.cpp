#include "io/edit/black_bars.h"

#include <algorithm>

#include "engine/hud/glance.h"
#include "io/track/clip_reader.h"

namespace daub {
namespace {

constexpr int samples = 9;
/// Above black, in steps of 8 bits. Compression leaves this much in a bar.
constexpr int noise = 6;
constexpr int limited_black = 16;

/// For each row and column of the stored picture, whether it has been seen to hold more than black.
struct Lit {
    std::vector<bool> rows;
    std::vector<bool> columns;

    void add(const Picture& picture, Size size) {
        const PixelFormat& format = picture.format;
        const int limit = noise + (format.full_range ? 0 : limited_black);
        std::vector<int> in_rows(size.height);
        std::vector<int> in_columns(size.width);
        for (int plane = 0; plane < (format.model == ColorModel::rgb ? hud::channels : 1); ++plane) {
            const hud::Bytes values = hud::plane_as_bytes(picture, plane, size);
            for (int y = 0; y < size.height; ++y) {
                for (int x = 0; x < size.width; ++x) {
                    const int is_lit = values[static_cast<std::size_t>(y) * size.width + x] > limit ? 1 : 0;
                    in_rows[y] += is_lit;
                    in_columns[x] += is_lit;
                }
            }
        }
        // A few specks beside the picture's edge are its ringing.
        constexpr int one_in = 100;
        for (int y = 0; y < size.height; ++y) rows[y] = rows[y] || in_rows[y] * one_in > size.width;
        for (int x = 0; x < size.width; ++x) columns[x] = columns[x] || in_columns[x] * one_in > size.height;
    }
};

/// Bars come in pairs of one width. Where they differ a little, the narrower holds the ringing of compression. Where
/// they differ much, the wider has a dark part of the picture beside it.
int bars_along(const std::vector<bool>& lit) {
    constexpr int slack = 4;
    const int before = static_cast<int>(std::ranges::find(lit, true) - lit.begin());
    const int after = static_cast<int>(std::find(lit.rbegin(), lit.rend(), true) - lit.rbegin());
    if (before == std::ssize(lit)) return 0;
    // Even widths keep the samples of 4:2:0 whole.
    const auto even = [](int width) { return (width + 1) / 2 * 2; };
    const int least = std::min(before, after);
    const int bar = least > 0 && std::abs(before - after) <= slack ? even(std::max(before, after)) : even(least);
    return 2LL * bar < std::ssize(lit) ? bar : 0;
}

}  // namespace

Rectangle inside_black_bars(const SourceInfo& source, const SourceOptions& options) {
    ClipReader clip(source, options, "finding black bars");
    const std::int64_t count = count_frames(input_of(source));
    const Orientation turn = source.orientation;
    const Size stored = turn.upright(source.size);
    Lit lit{std::vector<bool>(stored.height), std::vector<bool>(stored.width)};
    for (std::int64_t index = 0, taken = std::min<std::int64_t>(samples, count); index < taken; ++index) {
        if (const auto frame = clip.read((2 * index + 1) * count / (2 * taken))) lit.add(frame->picture, stored);
    }
    const int across = bars_along(turn.transpose ? lit.rows : lit.columns);
    const int down = bars_along(turn.transpose ? lit.columns : lit.rows);
    return {across, down, {source.size.width - 2 * across, source.size.height - 2 * down}};
}

std::vector<Rectangle> around(const Rectangle& inside, Size whole) {
    const int right = inside.x + inside.size.width;
    const int bottom = inside.y + inside.size.height;
    std::vector<Rectangle> parts{{0, 0, {whole.width, inside.y}},
                                 {0, bottom, {whole.width, whole.height - bottom}},
                                 {0, 0, {inside.x, whole.height}},
                                 {right, 0, {whole.width - right, whole.height}}};
    std::erase_if(parts, [](const Rectangle& part) { return part.size.width == 0 || part.size.height == 0; });
    return parts;
}

}  // namespace daub
