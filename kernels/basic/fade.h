#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// From `before` to `after` by strength x the mask's first channel. Exact at both ends.
struct Fade {
    Input before;
    Input after;
    Input mask;
    Output out;
    float strength;

    DAUB_INLINE void operator()(Pixel p) const {
        const F share = mask ? saturate(mask.at(p, 0)) * strength : F(strength);
        out.set(p, before.at(p) * (1.f - share) + after.at(p) * share);
    }
};
DAUB_CHANNEL_KERNEL(Fade)

}  // namespace daub::kernels::inline DAUB_ISA
