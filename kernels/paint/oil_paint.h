#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/paint/impasto.h"

namespace daub::kernels::inline DAUB_ISA {

/// Spore's listing 1.2.
struct OilPaint {
    Input in;
    Input normal_map;
    Output out;
    Float2 distortion;  ///< pixels
    Impasto impasto;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 normal = saturate(normal_map.rgb(p)) * 2.f - 1.f;
        const Vec3 paint = in.sample_rgb(in.footprint(p.center() - Vec2{normal.x, normal.y} * distortion));
        out.set(p, paint * impasto.light(normal));
    }
};
DAUB_PIXEL_KERNEL(OilPaint)

}  // namespace daub::kernels::inline DAUB_ISA
