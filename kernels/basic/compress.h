#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Compress {
    Input in;
    Output out;
    float bias;
    float scale;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, max(in.at(p) + bias, 0.f) * scale); }
};
DAUB_CHANNEL_KERNEL(Compress)

}  // namespace daub::kernels::inline DAUB_ISA
