#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Unpremultiply {
    Input in;
    Input alpha;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F coverage = alpha.at(p);
        out.set(p, in.at(p) / select(coverage > 1e-6f, coverage, 1.f));
    }
};
DAUB_CHANNEL_KERNEL(Unpremultiply)

}  // namespace daub::kernels::inline DAUB_ISA
