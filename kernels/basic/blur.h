#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// A symmetric filter along one line, with `weights[i]` at i steps to either side. It does all channels at once, since
/// finding a tap's row costs more than reading it.
struct Blur {
    static constexpr int most_taps = 32;

    Input in;
    Output out;
    Float2 step;
    bool on_pixels;
    int radius;
    float weights[most_taps + 1];

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return on_pixels && in.channels == 3; }

    DAUB_INLINE void operator()(Pixel p) const {
        // Each axis gets a loop of its own, free of the other's clamping.
        if (on_pixels && step.y == 0) {
            sum(p, Across{to_int(step.x)});
        } else if (on_pixels && step.x == 0) {
            sum(p, Down{to_int(step.y)});
        } else {
            sum(p, step);
        }
    }

    template <class Step>
    DAUB_INLINE void sum(Pixel p, Step along) const {
        F sums[3] = {0.f, 0.f, 0.f};
        for (int i = radius; i > 0; --i) {
            for (int channel = 0; channel < 3; ++channel) {
                if (channel < in.channels)
                    sums[channel] +=
                        (tap(p.in_channel(channel), along, i) + tap(p.in_channel(channel), along, -i)) * weights[i];
            }
        }
        for (int channel = 0; channel < 3; ++channel) {
            if (channel < in.channels) out.set(p.in_channel(channel), sums[channel] + in.at(p, channel) * weights[0]);
        }
    }

    struct Across {
        int pixels;
    };
    struct Down {
        int pixels;
    };
    DAUB_INLINE F tap(Pixel p, Across along, int steps) const { return in.near(p, along.pixels * steps, 0); }
    DAUB_INLINE F tap(Pixel p, Down along, int steps) const {
        return in.at({p.x, p.y + along.pixels * steps, p.channel});
    }
    DAUB_INLINE F tap(Pixel p, Float2 along, int steps) const {
        return in.near(p, tap_at(along.x * to_float(steps), along.y * to_float(steps)));
    }
};
DAUB_PIXEL_KERNEL(Blur)

}  // namespace daub::kernels::inline DAUB_ISA
