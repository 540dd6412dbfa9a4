#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Spore's listing 1.3: the brightest of four taps, channel by channel.
struct Smooth {
    Input in;
    Output out;
    Tap taps[4];
    bool on_pixels;

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return on_pixels; }

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, max(max(tap(p, 0), tap(p, 1)), max(tap(p, 2), tap(p, 3))));
    }

    DAUB_INLINE F tap(Pixel p, int index) const {
        return on_pixels ? in.near(p, taps[index].dx, taps[index].dy) : in.near(p, taps[index]);
    }
};
DAUB_CHANNEL_KERNEL(Smooth)

}  // namespace daub::kernels::inline DAUB_ISA
