#pragma once

#include "kernels/paint/impasto.h"
#include "kernels/strokes/binning.h"

namespace daub::kernels::inline DAUB_ISA {

/// Blends a tile's strokes from the top down, which gives what drawing them from back to front would, and stops where
/// the paint is opaque.
struct SplatStrokes {
    Array<const Splat> splats;
    Array<const Tile> tiles;
    Input brushes[most_layers];
    Input under;
    Input depth;
    Output out;
    int tiles_across;
    int brush_rows[most_layers];  ///< of one mark
    float relief;
    Impasto impasto;  ///< scaled so that flat paint keeps its colour
    Float2 shift;     ///< of the sample within its pixel
    Input ground;     ///< what shows between the strokes, if not `under`

    static constexpr float opaque = 0.07f;
    static constexpr float tolerance = 0.7f;
    static constexpr float sheen = 0.3f;

    /// Each stroke of a span waits for the one above it, and how many it takes cannot be foreseen. So many spans take
    /// turns, and those that are done drop out of a list.
    static constexpr int in_step = 16;

    /// A vector of pixels on its way down through the strokes.
    struct Span {
        Vec3 picture;
        F nearness;
        F column;
        Vec3 color;
        Vec2 slope;
        F open;  ///< the share of light that reaches the next stroke down
        const Tile* tile;
        std::uint64_t strokes;    ///< a bit for each of the tile's that is still to come
        std::uint64_t halves[2];  ///< and for those of each half of the tile's row
        // Of the stroke at hand.
        const Splat* splat;
        const float* mark;
        F u, v;
        M drawn;
        Pairs place;  ///< in the mark
        I texel;
        F lifted;
        F share;
    };

    /// A layer's marks.
    struct Marks {
        const float* texels;
        int mark_stride;
        int row_stride;
        int width;
        Float2 half_size;
    };

    DAUB_INLINE void operator()(Pixel p) const { make<1>(p); }

    template <int count>
    DAUB_INLINE void make(Pixel p) const {
        Marks marks[most_layers];
        for (int layer = 0; count > 1 && layer < most_layers; ++layer) marks[layer] = marks_of(layer);
        Span spans[count];
        Span* live[count];
        int live_count = 0;
        for (int k = 0; k < count; ++k) {
            start(p.after(k), spans[k]);
            live[live_count] = &spans[k];
            live_count += spans[k].strokes != 0 ? 1 : 0;
        }
        const float row = to_float(p.y) + 0.5f + shift.y;
        while (live_count > 0) {
            for (int i = 0; i < live_count; ++i) {
                Span& span = count == 1 ? spans[0] : *live[i];
                const int bit = lowest_one(span.strokes);
                span.splat = &splats[span.tile->splats[bit]];
                locate(span, bit, row);
            }
            for (int i = 0; i < live_count; ++i) {
                Span& span = count == 1 ? spans[0] : *live[i];
                aim(span, count == 1 ? marks_of(span.splat->layer) : marks[span.splat->layer]);
            }
            for (int i = 0; i < live_count; ++i) fetch(count == 1 ? spans[0] : *live[i]);
            for (int i = 0; i < live_count; ++i) weigh(count == 1 ? spans[0] : *live[i]);
            const int taken = live_count;
            live_count = 0;
            for (int i = 0; i < taken; ++i) {
                Span& span = count == 1 ? spans[0] : *live[i];
                blend(span);
                span.strokes &= span.strokes - 1;
                live[live_count] = &span;
                live_count += static_cast<int>(span.strokes != 0) & static_cast<int>(any(span.open > opaque));
            }
        }
        for (int k = 0; k < count; ++k) finish(p.after(k), spans[k]);
    }

    DAUB_INLINE Marks marks_of(int layer) const {
        const Input& atlas = brushes[layer];
        return {atlas.plane(0),
                brush_rows[layer] * atlas.row_stride,
                atlas.row_stride,
                atlas.width,
                {0.5f * to_float(atlas.width), 0.5f * to_float(brush_rows[layer])}};
    }

    DAUB_INLINE void start(Pixel p, Span& span) const {
        static_assert(tile_width % lane_count == 0 && tile_capacity == 64);
        span.tile = &tiles[p.y / tile_height * tiles_across + p.x / tile_width];
        const auto& words = span.tile->spans;
        const int row = p.y % tile_height;
        const auto listed = [&](int half) {
            return (span.tile->count > 0 ? words[0][half][row] : 0U) |
                   std::uint64_t{span.tile->count > 32 ? words[1][half][row] : 0U} << 32;
        };
        if (lane_count > span_width) span.halves[0] = listed(0), span.halves[1] = listed(1);
        span.strokes = lane_count > span_width ? listed(0) | listed(1) : listed(p.x / span_width % 2);
        span.picture = under.rgb(p);
        span.nearness = depth ? 1.f / max(depth.at(p, 0), 1e-6f) : F(0.f);
        span.column = p.center().x + shift.x;
        span.color = {0.f, 0.f, 0.f};
        span.slope = {0.f, 0.f};
        span.open = 1.f;
    }

    DAUB_INLINE void locate(Span& span, int bit, float row) const {
        const Splat& splat = *span.splat;
        const Vec2 offset = Vec2{span.column, row} - splat.place;
        const F u = dot(offset, splat.to_u);
        const F v = dot(offset, splat.to_v) + (u * u - 0.5f) * splat.bend;
        M drawn = max(abs(u), abs(v)) < 0.99f;
        if (lane_count > span_width) {
            // A shifted sample may stray into a stroke that its own half of the row does not list.
            const auto is_listed = [&](int half) { return I(static_cast<int>(span.halves[half] >> bit & 1)); };
            drawn = drawn && select(lane_numbers() < span_width, is_listed(0), is_listed(1)) != 0;
        }
        if (depth)
            drawn = drawn && span.nearness < (splat.nearness + max(dot(offset, splat.nearness_slope), 0.f)) * 1.05f;
        span.u = u, span.v = v, span.drawn = drawn;
    }

    DAUB_INLINE static void aim(Span& span, const Marks& marks) {
        const Splat& splat = *span.splat;
        const I x = to_int(select(span.drawn, span.u + 1.f, 0.f) * marks.half_size.x);
        const I y = to_int(select(span.drawn, span.v + 1.f, 0.f) * marks.half_size.y);
        span.place.set(y * marks.row_stride, x, marks.width);
        span.mark = marks.texels + splat.brush * marks.mark_stride;
    }

    DAUB_INLINE static void fetch(Span& span) {
        const Splat& splat = *span.splat;
        // Reading pairs is faster than a gather instruction.
        F packed, ignored;
        span.place.read(span.mark, packed, ignored);
        span.texel = to_int(packed);
        // A painter lifts the brush where the colour is wrong, so shapes stay readable and their edges stay ragged.
        const Vec3 wrong = span.picture - splat.color;
        span.lifted = max((abs(wrong.x) + abs(wrong.y) + abs(wrong.z)) * splat.shyness - tolerance, 0.f) *
                      (0.3f + span.u * span.u + span.v * span.v * 0.4f);
    }

    DAUB_INLINE static F thickness_of(I texel) { return to_float(texel & 255) * (1.f / 255); }

    DAUB_INLINE static void weigh(Span& span) {
        const Splat& splat = *span.splat;
        const F cover = saturate((thickness_of(span.texel) - 0.06f - span.lifted) * splat.crispness);
        span.share = select(span.drawn && span.open > opaque, cover * splat.opacity * span.open, 0.f);
    }

    DAUB_INLINE static void blend(Span& span) {
        const Splat& splat = *span.splat;
        const I texel = span.texel;
        const F share = span.share;
        const F along = to_float(((texel >> 8) & 255) - 128) * share, across = to_float((texel >> 16) - 128) * share;
        const Vec2 heading = to_lanes(splat.heading) * (1.f / 127);
        span.color = span.color + splat.paint * (share * (0.92f + 0.11f * thickness_of(texel)));
        span.slope = span.slope + Vec2{along * heading.x - across * heading.y, along * heading.y + across * heading.x};
        span.open -= share;
    }

    DAUB_INLINE void finish(Pixel p, const Span& span) const {
        // What little is left open takes the paint's colour, or the picture would ghost through everywhere.
        const F bare = max(span.open - opaque, 0.f) * (1 / (1 - opaque));
        const Vec3 color =
            span.color * ((1.f - bare) / max(1.f - span.open, 1e-6f)) + (ground ? ground.rgb(p) : span.picture) * bare;
        // Wet paint shines, so its relief shows in the dark too.
        const Vec3 light = impasto.light(Vec3{span.slope.x * relief, span.slope.y * relief, 1.f});
        out.set(p, relief > 0 ? color * light + max(light.y - 1.f, 0.f) * sheen : color);
    }
};
DAUB_PIXEL_KERNEL(SplatStrokes)

/// Loads each stroke with an element's presence at its middle, so that splatting them paints the element's alpha.
struct DipInPresence {
    Array<const Splat> in;
    Input presence;
    Array<Splat> out;

    DAUB_INLINE void operator()(int index) const {
        Splat splat = in[index];
        const float value = splat.reach.x > 0 ? presence.value_at(splat.place) : 0;
        splat.paint = {value, value, value};
        out[index] = splat;
    }
};
DAUB_ITEM_KERNEL(DipInPresence)

/// Lets strokes overhang an element, and never lets them wear it away.
struct Overhang {
    Input presence;
    Input painted;  ///< the presence as strokes
    Input nearby;   ///< the presence, blurred
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        // Thin paint ends first, which leaves the marks of bristles.
        const F paint = saturate(painted.at(p, 0));
        const F reached = saturate((paint + saturate(2.5f * nearby.at(p)) - 1.15f) * 6.f);
        out.set(p, max(presence.at(p), min(min(reached, paint * 1.1f), 8.f * nearby.at(p))));
    }
};
DAUB_PIXEL_KERNEL(Overhang)

}  // namespace daub::kernels::inline DAUB_ISA
