#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Add {
    Input in;
    Input other;
    Output out;
    float in_scale;
    float other_scale;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, in.at(p) * in_scale + other.at(p) * other_scale); }
};
DAUB_CHANNEL_KERNEL(Add)

}  // namespace daub::kernels::inline DAUB_ISA
