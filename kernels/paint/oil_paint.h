#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Three lights on thick paint, in image space.
struct Impasto {
    Float3 normal_scales;
    Float3 directions[3];
    Float3 colors[3];

    DAUB_INLINE Vec3 light(Vec3 normal) const {
        const Vec3 scaled = normalize(normal * normal_scales);
        Vec3 sum = colors[0] * saturate(dot(scaled, directions[0]));
        for (int i = 1; i < 3; ++i) sum = sum + colors[i] * saturate(dot(scaled, directions[i]));
        return sum;
    }
};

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
