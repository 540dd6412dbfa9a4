#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Along one axis, with any weights.
struct Convolve {
    static constexpr int most_radius = 15;

    Input in;
    Output out;
    bool down;
    int radius;
    float weights[2 * most_radius + 1];

    DAUB_INLINE void operator()(Pixel p) const {
        F sum = 0.f;
        for (int i = -radius; i <= radius; ++i) sum += in.near(p, down ? 0 : i, down ? i : 0) * weights[i + radius];
        out.set(p, sum);
    }
};
DAUB_CHANNEL_KERNEL(Convolve)

}  // namespace daub::kernels::inline DAUB_ISA
