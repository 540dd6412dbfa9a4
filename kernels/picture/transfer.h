#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct EncodeSrgb {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, to_display(in.at(p))); }
};
DAUB_CHANNEL_KERNEL(EncodeSrgb)

struct DecodeSrgb {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, to_linear(in.at(p))); }
};
DAUB_CHANNEL_KERNEL(DecodeSrgb)

}  // namespace daub::kernels::inline DAUB_ISA
