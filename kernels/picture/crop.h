#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Crop {
    Input in;
    Output out;
    int left;
    int top;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, in.near(p, left, top)); }
};
DAUB_CHANNEL_KERNEL(Crop)

}  // namespace daub::kernels::inline DAUB_ISA
