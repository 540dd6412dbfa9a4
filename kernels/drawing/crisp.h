#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/neighbours.h"

namespace daub::kernels::inline DAUB_ISA {

/// Sharpens, but never beyond the values that lie round the pixel. A soft edge narrows, and gets no halo.
struct Crisp {
    Input in;
    Output out;
    int reach;
    float amount;

    DAUB_INLINE void operator()(Pixel p) const {
        const Neighbours around(in, p, reach);
        const F value = in.at(p);
        out.set(p, clamp(value + (value - around.mean()) * amount, around.least(value), around.most(value)));
    }
};
DAUB_CHANNEL_KERNEL(Crisp)

}  // namespace daub::kernels::inline DAUB_ISA
