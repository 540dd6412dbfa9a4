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

    static constexpr int in_step = 8;

    DAUB_INLINE void operator()(Pixel p) const { make<1>(p); }

    template <int count>
    DAUB_INLINE void make(Pixel p) const {
        Vec3 here[count];
        F columns[count];
        F hidden[count];
        for (int k = 0; k < count; ++k) {
            here[k] = lens.ray(p.after(k).center()) * depth.at(p.after(k));
            columns[k] = p.after(k).center().x;
            hidden[k] = 0.f;
        }
        for (int i = 0; i < samples; ++i) {
            const Offset offset = offsets[p.y % turns][i];
            const float row = clamp(to_float(p.y) + 0.5f + to_float(offset.y), 0.5f, to_float(depth.height) - 0.5f);
            for (int k = 0; k < count; ++k) {
                const Pixel at = p.after(k);
                const Vec2 place{clamp(columns[k] + to_float(offset.x), 0.5f, to_float(depth.width) - 0.5f), row};
                const Vec3 towards = lens.ray(place) * depth.near(at, offset.x, offset.y) - here[k];
                const F squared = max(dot(towards, towards), 1e-20f);
                const F rise = dot(towards, normal.rgb(at));
                // Most samples lie in the plane and add nothing. A little under 0.12 squared tells so without a root.
                if (!any(rise * abs(rise) > squared * 0.014f)) continue;
                // Things much farther than the spiral is wide are in front of the surface, not near it.
                const F range = square(depth.at(at) * (2.5f * radius / lens.focal.y));
                hidden[k] += saturate(rise / sqrt(squared) - 0.12f) * saturate(1.f - squared / range);
            }
        }
        for (int k = 0; k < count; ++k) {
            const F light = saturate(1.f - hidden[k] * (2 * amount / to_float(samples)));
            out.set(p.after(k), select(depth.at(p.after(k)) < sky_depth, light, F(1.f)));
        }
    }
};
DAUB_PIXEL_KERNEL(Ssao)

}  // namespace daub::kernels::inline DAUB_ISA
