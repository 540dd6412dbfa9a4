#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Quantize {
    Input in;
    Output out;
    float levels;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, round(in.at(p) * levels) / levels); }
};
DAUB_CHANNEL_KERNEL(Quantize)

}  // namespace daub::kernels::inline DAUB_ISA
