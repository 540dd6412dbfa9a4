#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

/// How much light reaches a point: 1, less for each sample on a spiral around it that rises above its plane.
/// The spiral turns from row to row but not along one, so every tap is a plain load.
struct Ssao {
    static constexpr int turns = 4;
    static constexpr int most_samples = 16;

    struct Offset {
        int x, y;
    };

    Input depth;
    Input normal;  ///< in view space, from the depth
    Output out;
    Lens lens;
    float radius;  ///< pixels
    float amount;
    int samples;
    Offset offsets[turns][most_samples];

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = depth.at(p);
        const Vec3 here = lens.ray(p.center()) * z;
        const Vec3 facing = normal.rgb(p);
        // Things much farther than the spiral is wide are in front of the surface, not near it.
        const F range = square(z * (2.5f * radius / lens.focal.y));
        F hidden = 0.f;
        for (int i = 0; i < samples; ++i) {
            const Offset offset = offsets[p.y % turns][i];
            const Vec2 place{clamp(p.center().x + to_float(offset.x), 0.5f, to_float(depth.width) - 0.5f),
                             clamp(p.center().y + to_float(offset.y), 0.5f, to_float(depth.height) - 0.5f)};
            const Vec3 towards = lens.ray(place) * depth.near(p, offset.x, offset.y) - here;
            const F squared = max(dot(towards, towards), 1e-20f);
            hidden += saturate(dot(towards, facing) / sqrt(squared) - 0.12f) * saturate(1.f - squared / range);
        }
        out.set(p, select(z < sky_depth, saturate(1.f - hidden * (2 * amount / to_float(samples))), F(1.f)));
    }
};
DAUB_PIXEL_KERNEL(Ssao)

}  // namespace daub::kernels::inline DAUB_ISA
