#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Adds a rectangle to a mask, with the share of each pixel that it covers.
struct CoverRectangle {
    Input mask;
    Output out;
    Float2 from;
    Float2 to;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 middle = p.center();
        const F covered = saturate(min(middle.x + 0.5f, to.x) - max(middle.x - 0.5f, from.x)) *
                          saturate(min(middle.y + 0.5f, to.y) - max(middle.y - 0.5f, from.y));
        out.set(p, max(mask.at(p), covered));
    }
};
DAUB_PIXEL_KERNEL(CoverRectangle)

/// Adds a picture's brightest channel to a mask. What is within `slack` of black or white counts as that, since video
/// masks are rarely exact.
struct CoverMask {
    Input mask;
    Input picture;
    Output out;
    float slack;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = picture.rgb(p);
        const F value = max(max(rgb.x, rgb.y), rgb.z);
        out.set(p, max(mask.at(p), select(value > 1 - slack, 1.f, select(value < slack, 0.f, value))));
    }
};
DAUB_PIXEL_KERNEL(CoverMask)

/// Adds the pixels that a style has left as they were.
struct CoverUnchanged {
    Input mask;
    Input source;
    Input result;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 before = source.rgb(p);
        const Vec3 after = result.rgb(p);
        out.set(p, select(before.x == after.x && before.y == after.y && before.z == after.z, F(1.f),
                          mask ? mask.at(p) : F(0.f)));
    }
};
DAUB_PIXEL_KERNEL(CoverUnchanged)

}  // namespace daub::kernels::inline DAUB_ISA
