#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Sharpens, but never beyond the values that lie round the pixel. A soft edge narrows, and gets no halo.
struct Crisp {
    Input in;
    Output out;
    int reach;
    float amount;

    DAUB_INLINE void operator()(Pixel p) const {
        const F left = in.near(p, -reach, 0), right = in.near(p, reach, 0);
        const F above = in.near(p, 0, -reach), below = in.near(p, 0, reach);
        const F value = in.at(p);
        const F least = min(min(min(left, right), min(above, below)), value);
        const F most = max(max(max(left, right), max(above, below)), value);
        out.set(p, clamp(value + (value - ((left + right) + (above + below)) * 0.25f) * amount, least, most));
    }
};
DAUB_CHANNEL_KERNEL(Crisp)

}  // namespace daub::kernels::inline DAUB_ISA
