#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Each pixel's offset to where its surface was when the offsets were last 0.
struct CarryOffsets {
    Input offsets;
    Input motion;
    Output out;
    Float2 to_own_pixels;  ///< from the motion's

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 moved = motion.xy(p);
        const Vec2 step{clamp(moved.x, -1e4f, 1e4f), clamp(moved.y, -1e4f, 1e4f)};
        out.set(p, offsets.sample_xy(offsets.footprint(p.center() + step * to_own_pixels)) + step);
    }
};
DAUB_PIXEL_KERNEL(CarryOffsets)

/// Reads through two sets of offsets, and blends. Beyond its edges the texture is mirrored.
struct ReadCarried {
    Input in;
    Input offsets[2];
    Output out;
    Float2 scale;
    float share;

    DAUB_INLINE void operator()(Pixel p) const {
        if (share == 0 || share == 1) return out.set(p, read(p, offsets[share == 1 ? 1 : 0]));
        out.set(p, mix(read(p, offsets[0]), read(p, offsets[1]), share));
    }

    DAUB_INLINE Vec3 read(Pixel p, const Input& offset) const {
        const Vec2 place = p.center() + offset.xy(p) * scale;
        return in.sample_rgb(
            in.footprint({mirrored(place.x, to_float(in.width)), mirrored(place.y, to_float(in.height))}));
    }

    DAUB_INLINE static F mirrored(F x, float length) { return abs(x - round(x * (0.5f / length)) * (2 * length)); }
};
DAUB_PIXEL_KERNEL(ReadCarried)

}  // namespace daub::kernels::inline DAUB_ISA
