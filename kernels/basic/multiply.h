#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Multiply {
    Input in;
    Input other;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, in.at(p) * other.at(p)); }
};
DAUB_CHANNEL_KERNEL(Multiply)

}  // namespace daub::kernels::inline DAUB_ISA
