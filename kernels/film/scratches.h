#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/random.h"

namespace daub::kernels::inline DAUB_ISA {

/// A line that the projector's gate has cut down the film.
struct Scratch {
    std::uint32_t seed;
    float x;
    float half_width;
    float opacity;
    float shade;
};

/// Dust or a hair on one frame: a bent, tapering blot.
struct Speck {
    Float2 center;
    Float2 axis;
    float half_length;
    float half_width;
    float bend;
    float shade;
};

inline constexpr int most_scratches = 12;
inline constexpr int most_specks = 24;
inline constexpr float scratch_wobble = 3;

/// Where each scratch crosses each row and how strong it is there, and which specks touch the row. Column i is scratch
/// i; the last column holds the specks as bits. Rows share this work, so the picture's kernel only has to test it.
struct ScratchRows {
    Output out;
    Scratch scratches[most_scratches];
    Speck specks[most_specks];
    int speck_count;
    float unit;  ///< pixels for a thousandth of the height

    DAUB_INLINE void operator()(int y) const {
        const float down = to_float(y) / unit;
        for (int i = 0; i < most_scratches; ++i) {
            const Scratch& scratch = scratches[i];
            if (scratch.opacity == 0) break;
            const float breaks =
                value_noise(scratch.seed + 1, down / 260) + 0.4f * value_noise(scratch.seed + 2, down / 9);
            out.row(y, 0)[i] = scratch.x + scratch_wobble * unit * value_noise(scratch.seed, down / 400);
            out.row(y, 1)[i] = scratch.opacity * smoothstep(0.3f, 0.9f, breaks);
        }
        int touching = 0;
        for (int i = 0; i < speck_count; ++i) {
            if (abs(to_float(y) - specks[i].center.y) < reach(specks[i])) touching |= 1 << i;
        }
        out.row(y, 0)[most_scratches] = to_float(touching);
    }

    static DAUB_INLINE float reach(const Speck& speck) { return 1.5f * speck.half_length + speck.half_width + 3; }
};
DAUB_ITEM_KERNEL(ScratchRows)

struct Scratches {
    Input in;
    Input rows;
    Output out;
    Scratch scratches[most_scratches];
    Speck specks[most_specks];
    int scratch_count;
    std::uint64_t scratched;  ///< a bit for each group of columns in which a vector that meets a scratch may start
    int group_shift;
    Float3 light;

    DAUB_INLINE void operator()(Pixel p) const {
        Vec3 rgb = in.rgb(p);
        const Vec2 place = p.center();
        const int nearby = ((scratched >> (p.x >> group_shift)) & 1) != 0 ? scratch_count : 0;
        for (int i = 0; i < nearby; ++i) {
            const F inside = scratches[i].half_width + 0.5f - abs(place.x - rows.row(p.y, 0)[i]);
            if (any(inside > 0.f)) rgb = stain(rgb, min(inside, 1.f) * rows.row(p.y, 1)[i], scratches[i].shade);
        }
        for (int i = 0, touching = to_int(rows.row(p.y, 0)[most_scratches]); touching != 0; ++i, touching >>= 1) {
            if ((touching & 1) != 0) rgb = stain(rgb, cover(specks[i], place), specks[i].shade);
        }
        out.set(p, rgb);
    }

    static DAUB_INLINE F cover(const Speck& speck, Vec2 place) {
        const Vec2 offset = place - speck.center;
        const F along = dot(offset, speck.axis) * (1 / speck.half_length);
        const F across = dot(offset, Float2{-speck.axis.y, speck.axis.x}) - along * along * speck.bend;
        const F taper = 1.f - along * along;
        return saturate(taper * (speck.half_width + 0.5f) - abs(across)) * 0.8f;
    }

    DAUB_INLINE Vec3 stain(Vec3 rgb, F share, float shade) const {
        return select(share > 0.f, mix(rgb, to_lanes(light * shade), share), rgb);
    }
};
DAUB_PIXEL_KERNEL(Scratches)

}  // namespace daub::kernels::inline DAUB_ISA
