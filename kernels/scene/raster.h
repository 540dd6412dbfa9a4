#pragma once

#include "kernels/dialect/exchange.h"
#include "kernels/scene/clip.h"

namespace daub::kernels::inline DAUB_ISA {

inline constexpr float nothing_drawn = -3e38f;

/// Of pixels, with both ends.
struct PixelBox {
    int left, top, right, bottom;

    /// Those whose centres may lie in the triangle.
    DAUB_INLINE static PixelBox around(const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c) {
        return {(min(min(a.x, b.x), c.x) + 127) >> 8, (min(min(a.y, b.y), c.y) + 127) >> 8,
                (max(max(a.x, b.x), c.x) - 128) >> 8, (max(max(a.y, b.y), c.y) - 128) >> 8};
    }
    DAUB_INLINE PixelBox within(const PixelBox& other) const {
        return {max(left, other.left), max(top, other.top), min(right, other.right), min(bottom, other.bottom)};
    }
    DAUB_INLINE bool is_empty() const { return left > right || top > bottom; }
};

/// Each triangle is in one linked list, so no count need be known beforehand. On level 0 it lies within one tile. On
/// level n, cells are 2^(n-1) tiles wide, and it lies within the 2x2 cells from its own.
struct Bins {
    int shift;  ///< from pixels to tiles
    int columns;
    int rows;
    int levels;

    DAUB_INLINE int head(int level, int column, int row) const { return (level * rows + row) * columns + column; }
};

struct BinLink {
    std::uint32_t next;  ///< a triangle's number plus 1, or 0 at the end
    std::int16_t left, top, right, bottom;

    DAUB_INLINE PixelBox box() const { return {left, top, right, bottom}; }
};

struct BinTriangles {
    ProjectedMesh mesh;
    Array<const int> chosen;  ///< by node; all if it is not given
    Array<BinLink> links;
    Array<std::uint32_t> heads;
    Bins bins;

    DAUB_INLINE void operator()(int index) const {
        if (chosen && chosen[mesh.triangles[index].node] == 0) return;
        PixelBox box{1 << 20, 1 << 20, -1, -1};
        mesh.each_piece(index, [&](const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c) {
            const PixelBox piece = PixelBox::around(a, b, c);
            box = {min(box.left, piece.left), min(box.top, piece.top), max(box.right, piece.right),
                   max(box.bottom, piece.bottom)};
        });
        box = box.within({0, 0, to_int(mesh.projection.size.x) - 1, to_int(mesh.projection.size.y) - 1});
        if (box.is_empty()) return;
        int shift = bins.shift;
        int level = ((box.left ^ box.right) | (box.top ^ box.bottom)) >> shift == 0 ? 0 : 1;
        for (; max((box.right >> shift) - (box.left >> shift), (box.bottom >> shift) - (box.top >> shift)) > 1; ++shift)
            ++level;
        using Short = std::int16_t;
        links[index] = {exchange(heads[bins.head(level, box.left >> shift, box.top >> shift)], as_unsigned(index + 1)),
                        static_cast<Short>(box.left), static_cast<Short>(box.top), static_cast<Short>(box.right),
                        static_cast<Short>(box.bottom)};
    }
};
DAUB_ITEM_KERNEL(BinTriangles)

/// Writes the nearness and the number of what each pixel of a tile shows, or -1. The order of the lists differs from
/// run to run, but a tie goes to the lower number, so the result does not. This is what the two kernels share.
struct TileDrawing {
    Output out;
    ProjectedMesh mesh;
    Array<const BinLink> links;
    Array<const std::uint32_t> heads;
    Bins bins;
    float ceiling;  ///< what is nearer than this is peeled away

    struct Edge {
        std::int64_t value;  ///< at the box's first pixel
        std::int64_t across;
        std::int64_t down;
        int least;  ///< a pixel right on it belongs to the triangle only if it is a top or a left edge

        DAUB_INLINE static Edge of(const ScreenVertex& from, const ScreenVertex& to, const PixelBox& box) {
            const std::int64_t dx = to.x - from.x;
            const std::int64_t dy = to.y - from.y;
            return {dx * (box.top * 256 + 128 - from.y) - dy * (box.left * 256 + 128 - from.x), -256 * dy, 256 * dx,
                    dy < 0 || (dy == 0 && dx > 0) ? 0 : 1};
        }
        DAUB_INLINE bool shuts_out(const PixelBox& box) const {
            return value + (across > 0 ? across * (box.right - box.left) : 0) +
                       (down > 0 ? down * (box.bottom - box.top) : 0) <
                   least;
        }
    };

    DAUB_INLINE PixelBox box_of(int tile) const {
        const int column = tile % bins.columns, row = tile / bins.columns;
        return PixelBox{column << bins.shift, row << bins.shift, ((column + 1) << bins.shift) - 1,
                        ((row + 1) << bins.shift) - 1}
            .within({0, 0, out.width - 1, out.height - 1});
    }

    /// The lists that may reach a tile: its own, and four on each further level.
    DAUB_INLINE int list_count() const { return 4 * bins.levels - 3; }
    DAUB_INLINE std::uint32_t head_of(int tile, int index) const {
        const int list = index + 3, level = list / 4;
        const int x = (tile % bins.columns >> max(level - 1, 0)) + list % 2 - 1;
        const int y = (tile / bins.columns >> max(level - 1, 0)) + list / 2 % 2 - 1;
        return x >= 0 && y >= 0 ? heads[bins.head(level, x, y)] : 0;
    }

    /// Calls `plot(y)(x, nearness)` for each pixel of the triangle within the box that is not peeled away.
    template <class Plot>
    DAUB_INLINE void draw(int index, const PixelBox& box, Plot plot) const {
        mesh.each_piece(index, [&](const ScreenVertex& a, const ScreenVertex& b, const ScreenVertex& c) {
            draw_piece(a, b, c, box, plot);
        });
    }

    template <class Plot>
    DAUB_INLINE void draw_piece(const ScreenVertex& a, const ScreenVertex& second, const ScreenVertex& third,
                                const PixelBox& tile, Plot plot) const {
        const std::int64_t area =
            std::int64_t{second.x - a.x} * (third.y - a.y) - std::int64_t{second.y - a.y} * (third.x - a.x);
        const PixelBox box = PixelBox::around(a, second, third).within(tile);
        if (area == 0 || box.is_empty()) return;
        const ScreenVertex b = area > 0 ? second : third;
        const ScreenVertex c = area > 0 ? third : second;
        const Edge bc = Edge::of(b, c, box);
        const Edge ca = Edge::of(c, a, box);
        const Edge ab = Edge::of(a, b, box);
        if (bc.shuts_out(box) || ca.shuts_out(box) || ab.shuts_out(box)) return;
        const Float3 weights = Float3{a.nearness, b.nearness, c.nearness} * (1 / abs(static_cast<float>(area)));
        const float most = ceiling;
        for (int y = box.top; y <= box.bottom; ++y) {
            const auto plot_in_row = plot(y);
            std::int64_t u = bc.value + bc.down * (y - box.top);
            std::int64_t v = ca.value + ca.down * (y - box.top);
            std::int64_t w = ab.value + ab.down * (y - box.top);
            for (int x = box.left; x <= box.right; ++x, u += bc.across, v += ca.across, w += ab.across) {
                if (((u - bc.least) | (v - ca.least) | (w - ab.least)) < 0) continue;
                const float key =
                    dot(Float3{static_cast<float>(u), static_cast<float>(v), static_cast<float>(w)}, weights);
                if (key <= most) plot_in_row(x, key);
            }
        }
    }
};

struct DrawTiles : TileDrawing {
    DAUB_INLINE void operator()(int item) const {
        const PixelBox tile = box_of(item);
        for (int y = tile.top; y <= tile.bottom; ++y) {
            float* nearness = out.row(y, 0);
            float* numbers = out.row(y, 1);
            for (int x = tile.left; x <= tile.right; ++x) {
                nearness[x] = nothing_drawn;
                numbers[x] = -1;
            }
        }
        for (int list = 0; list < list_count(); ++list) {
            for (std::uint32_t next = head_of(item, list); next != 0;) {
                const int index = as_signed(next) - 1;
                const BinLink link = links[index];
                next = link.next;
                if (!tile.within(link.box()).is_empty()) draw_nearer(index, tile);
            }
        }
    }

    DAUB_INLINE void draw_nearer(int index, const PixelBox& tile) const {
        draw(index, tile, [this, number = to_float(index)](int y) {
            return [number, nearness = out.row(y, 0), numbers = out.row(y, 1)](int x, float key) {
                if (key < nearness[x] || (key == nearness[x] && number > numbers[x])) return;
                nearness[x] = key;
                numbers[x] = number;
            };
        });
    }
};
DAUB_ITEM_KERNEL(DrawTiles)

}  // namespace daub::kernels::inline DAUB_ISA
