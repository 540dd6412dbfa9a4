#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Adds one ring of a wave to a texture of offsets.
struct Ripple {
    Input in;
    Output out;
    Float2 center;  ///< pixels
    float radius;
    float width;
    float amplitude;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 outward = p.center() - center;
        const F across = clamp((length(outward) - radius) * (1 / width), -1.f, 1.f);
        // Smooth at both rims, and 1 at its largest.
        const F wave = across * square(1.f - across * across) * 3.4939f;
        out.set(p, in.xy(p) + normalize(outward) * (wave * amplitude));
    }
};
DAUB_PIXEL_KERNEL(Ripple)

}  // namespace daub::kernels::inline DAUB_ISA
