#pragma once

#include "kernels/dialect/bits.h"
#include "kernels/dialect/color.h"
#include "kernels/strokes/sort.h"

namespace daub::kernels::inline DAUB_ISA {

// Each column and each row of regions has one bit for every stroke, in drawing order. Where a region's column and row
// both have a bit, the stroke may touch it. Lists made that way are in order, with no atomics.

inline constexpr int tile_width = 16;
inline constexpr int span_width = tile_width / 2;
inline constexpr int tile_height = 8;
inline constexpr int region_side = 64;
/// Any strokes below the topmost so many are covered many times over.
inline constexpr int tile_capacity = 64;

struct Tile {
    int count;
    std::uint32_t spans[tile_capacity / 32][2][tile_height];  ///< which of the strokes touch each half of each row
    int splats[tile_capacity];
};

/// A stroke as it is drawn.
struct Splat {
    Float2 place;
    Float2 to_u;   ///< from an offset in pixels to -1..1 along the quad
    Float2 to_v;   ///< likewise across the mark, which is narrower so that it has room to bend
    Float2 reach;  ///< of its bounding box; 0 if it is not drawn
    Float2 heading;
    float bend;
    Float3 color;
    Float3 paint;  ///< the colour with its own variation
    float opacity;
    float crispness;  ///< of its edge; a small stroke's would alias
    float shyness;    ///< how far a difference from the picture cuts it back
    float nearness;   ///< 1 / depth
    Float2 nearness_slope;
    int layer;
    int brush;
};

/// Topmost first.
struct PrepareSplats {
    Array<const Stroke> strokes;
    Array<const SortKey> keys;
    Array<const Pool> pool;
    Array<Splat> splats;
    Lens lens;
    std::uint32_t seed;
    int brushes;
    float variation;
    float fidelity;

    DAUB_INLINE void operator()(int item) const {
        Splat& splat = splats[item];
        splat.reach = {0, 0};
        if (item >= pool[0].count) return;
        const Stroke& stroke = strokes[keys[pool[0].count - 1 - item].slot];
        const float area = stroke.along.x * stroke.across.y - stroke.along.y * stroke.across.x;
        const Float2 reach{abs(stroke.along.x) + abs(stroke.across.x), abs(stroke.along.y) + abs(stroke.across.y)};
        if (!(abs(area) > 1e-3f && stroke.opacity > 0 &&
              reach.x + reach.y < 8 * (stroke.first_size.x + stroke.first_size.y)))
            return;
        const std::uint32_t bits = hash(seed + 2, as_signed(stroke.id));
        const float light = max(luminance(stroke.color), 0.f);
        const Float3 tint = Float3{uniform_byte(bits, 0), uniform_byte(bits, 1), uniform_byte(bits, 2)} - 0.5f;
        // Grey stays grey.
        const float colorful = min(length(stroke.color - light) * 1.2f, 0.1f);
        const Float3 change = (tint - luminance(tint)) * colorful + (uniform_byte(bits, 3) - 0.5f) * 0.2f;
        const Float3 normal = lens.to_view * stroke.normal;
        const float facing = dot(normal, lens.ray(stroke.place)) * stroke.depth;
        // A difference of colour shows more in the dark, so dark strokes hold back sooner.
        const float shyness = 4 * fidelity / (0.4f + 0.6f * light);
        splat = {.place = stroke.place,
                 .to_u = Float2{stroke.across.y, -stroke.across.x} / area,
                 .to_v = Float2{-stroke.along.y, stroke.along.x} * (1.22f / area),
                 .reach = reach,
                 .heading = normalize(stroke.along),
                 .bend = (uniform_byte(hash(bits), 0) - 0.5f) * 0.8f,
                 .color = stroke.color,
                 .paint = stroke.color + change * (variation * (0.3f + 0.7f * min(light, 0.6f))),
                 .opacity = stroke.opacity * (2 - stroke.opacity),
                 .crispness = clamp(1.9f + 0.3f * stroke.first_size.y, 2.f, 4.5f),
                 .shyness = shyness,
                 .nearness = 1 / stroke.depth,
                 .nearness_slope = abs(facing) > 1e-12f
                                       ? Float2{normal.x / lens.focal.x, -normal.y / lens.focal.y} / facing
                                       : Float2{0, 0},
                 .layer = clamp(stroke.layer, 0, most_layers - 1),
                 .brush = to_int(uniform(hash(bits + 1)) * to_float(brushes))};
    }
};
DAUB_ITEM_KERNEL(PrepareSplats)

struct Regions {
    int columns;
    int rows;
    int words;  ///< in each column's or row's mask; the columns' come first

    DAUB_INLINE static int clamped(float coordinate, int side, int low, int high) {
        return to_int(clamp(floor(coordinate / to_float(side)), to_float(low), to_float(high)));
    }
};

/// One item for every 32 strokes.
struct MarkRegions {
    Array<const Splat> splats;
    Array<const Pool> pool;
    Array<std::uint32_t> masks;
    Regions regions;

    DAUB_INLINE void operator()(int word) const {
        if (32 * word >= pool[0].count) return;
        for (int line = 0; line < regions.columns + regions.rows; ++line) masks[line * regions.words + word] = 0;
        for (int bit = 0; bit < 32; ++bit) {
            const Splat& splat = splats[32 * word + bit];
            if (splat.reach.x == 0) continue;
            mark(word, bit, 0, regions.columns, splat.place.x, splat.reach.x);
            mark(word, bit, regions.columns, regions.rows, splat.place.y, splat.reach.y);
        }
    }

    DAUB_INLINE void mark(int word, int bit, int first, int count, float middle, float reach) const {
        const int last = Regions::clamped(middle + reach, region_side, -1, count - 1);
        for (int line = Regions::clamped(middle - reach, region_side, 0, count); line <= last; ++line)
            masks[(first + line) * regions.words + word] |= 1U << bit;
    }
};
DAUB_ITEM_KERNEL(MarkRegions)

/// The rows that a stroke may touch in each half of a tile's width, within one region.
class SplatRows {
public:
    struct Range {
        int first, end;
    };

    /// The region's corner is in halves of a tile's width, and in pixels down.
    DAUB_INLINE SplatRows(const Splat& splat, int left, int top)
        : to_u_(splat.to_u),
          to_v_(splat.to_v / (1 + 0.5f * abs(splat.bend))),
          place_(splat.place),
          reach_(splat.reach),
          inverse_{1 / (abs(to_u_.y) > 1e-6f ? to_u_.y : 1e-6f), 1 / (abs(to_v_.y) > 1e-6f ? to_v_.y : 1e-6f)},
          left_(left),
          top_(top) {}

    DAUB_INLINE Range halves() const {
        constexpr int count = region_side / span_width;
        return {Regions::clamped(place_.x - reach_.x, span_width, left_, left_ + count),
                Regions::clamped(place_.x + reach_.x, span_width, left_ - 1, left_ + count - 1) + 1};
    }

    DAUB_INLINE Range in_half(int x) const {
        const float offset = to_float(x * span_width) + span_width / 2.f - place_.x;
        const Float2 u = rows_between(to_u_, inverse_.x, offset), v = rows_between(to_v_, inverse_.y, offset);
        const float low = to_float(top_), high = to_float(top_ + region_side);
        return {to_int(clamp(place_.y + max(max(u.x, v.x), -reach_.y) + 0.5f, low, high)),
                to_int(clamp(place_.y + min(min(u.y, v.y), reach_.y) + 0.5f, low, high))};
    }

private:
    /// The rows in which a pair of the quad's sides overlaps half a tile's width, from its middle.
    DAUB_INLINE static Float2 rows_between(Float2 to_side, float inverse, float x) {
        const float middle = -x * to_side.x * inverse,
                    reach = (1 + abs(to_side.x) * (span_width / 2.f - 0.5f)) * abs(inverse);
        return {middle - reach, middle + reach};
    }

    Float2 to_u_, to_v_, place_, reach_, inverse_;
    int left_, top_;
};

/// What the two ways to list each tile's strokes have in common. An item is a region.
struct TileLists {
    Array<const Splat> splats;
    Array<const Pool> pool;
    Array<const std::uint32_t> masks;
    Array<Tile> tiles;
    Regions regions;

    static constexpr int across = region_side / tile_width;
    static constexpr int down = region_side / tile_height;

    DAUB_INLINE int word_count() const { return (pool[0].count + 31) / 32; }
    DAUB_INLINE std::uint32_t strokes_in(int column, int row, int word) const {
        return masks[column * regions.words + word] & masks[(regions.columns + row) * regions.words + word];
    }
    DAUB_INLINE Tile& tile_in(int column, int row, int index) const {
        return tiles[((row * down + index / across) * regions.columns + column) * across + index % across];
    }
};

struct ListTiles : TileLists {
    DAUB_INLINE void operator()(int region) const {
        const int column = region % regions.columns, row = region / regions.columns;
        for (int index = 0; index < across * down; ++index) {
            Tile& tile = tile_in(column, row, index);
            tile.count = 0;
            memset(tile.spans, 0, sizeof tile.spans);
        }
        for (int word = 0, words = word_count(); word < words; ++word) {
            for (std::uint32_t bits = strokes_in(column, row, word); bits != 0; bits &= bits - 1)
                add(32 * word + lowest_one(bits), column, row);
        }
    }

    DAUB_INLINE void add(int index, int column, int row) const {
        const SplatRows rows(splats[index], 2 * across * column, region_side * row);
        const SplatRows::Range halves = rows.halves();
        for (int x = halves.first; x < halves.end; ++x) {
            const auto [first, end] = rows.in_half(x);
            for (int y = first / tile_height; y * tile_height < end && first < end; ++y)
                mark(tiles[y * regions.columns * across + x / 2], index, x % 2, first - y * tile_height,
                     end - y * tile_height);
        }
    }

    DAUB_INLINE static void mark(Tile& tile, int index, int half, int first_row, int end_row) {
        if (tile.count == 0 || tile.splats[tile.count - 1] != index) {
            if (tile.count == tile_capacity) return;
            tile.splats[tile.count++] = index;
        }
        const int entry = tile.count - 1;
        // All rows, so that it is one vector operation and has no branch to mispredict.
        std::uint32_t* rows = tile.spans[entry / 32][half];
        const std::uint32_t touched = (1U << min(end_row, tile_height)) - (1U << max(first_row, 0));
        for (int row = 0; row < tile_height; ++row) rows[row] |= (touched >> row & 1U) << (entry % 32);
    }
};
DAUB_ITEM_KERNEL(ListTiles)

}  // namespace daub::kernels::inline DAUB_ISA
