#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// One axis of a blur that stops at edges: a tap counts less the more its colour differs.
struct Flatten {
    static constexpr int radius = 4;

    Input in;
    Output out;
    int step_x;
    int step_y;
    float tolerance;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 middle = in.rgb(p);
        Vec3 sum{0.f, 0.f, 0.f};
        F total = 1.f;
        DAUB_UNROLL
        for (int i = -radius; i <= radius; ++i) {
            if (i == 0) continue;
            const Vec3 change = in.rgb_near(p, i * step_x, i * step_y) - middle;
            const F weight = square(max(1.f - dot(change, change) * (0.25f / (tolerance * tolerance)), 0.f)) *
                             (1 - to_float(i * i) / 30);
            sum = sum + change * weight;
            total += weight;
        }
        out.set(p, middle + sum * (1.f / total));
    }
};
DAUB_PIXEL_KERNEL(Flatten)

}  // namespace daub::kernels::inline DAUB_ISA
