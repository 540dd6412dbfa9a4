#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// A symmetric filter along one line, with `weights[i]` at i steps to either side.
struct Blur {
    static constexpr int most_taps = 32;

    Input in;
    Output out;
    Float2 step;
    int radius;
    float weights[most_taps + 1];

    DAUB_INLINE void operator()(Pixel p) const {
        const Tap one = tap_at(step.x, step.y);
        const bool on_pixels = one.share_x == 0 && one.share_y == 0;
        F sum = in.at(p) * weights[0];
        for (int i = 1; i <= radius; ++i) {
            const F pair = on_pixels ? in.near(p, i * one.dx, i * one.dy) + in.near(p, -i * one.dx, -i * one.dy)
                                     : between(p, to_float(i)) + between(p, to_float(-i));
            sum += pair * weights[i];
        }
        out.set(p, sum);
    }

    DAUB_INLINE F between(Pixel p, float steps) const { return in.near(p, tap_at(step.x * steps, step.y * steps)); }
};
DAUB_CHANNEL_KERNEL(Blur)

}  // namespace daub::kernels::inline DAUB_ISA
