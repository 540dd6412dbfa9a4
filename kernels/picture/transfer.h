#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/in_step.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct EncodeSrgb {
    Input in;
    Output out;

    static constexpr int in_step = 4;

    DAUB_INLINE void operator()(Pixel p) const { make<1>(p); }
    template <int count>
    DAUB_INLINE void make(Pixel p) const {
        write_in_step(out, p, to_display(read_in_step<count>(in, p)));
    }
};
DAUB_CHANNEL_KERNEL(EncodeSrgb)

struct DecodeSrgb {
    Input in;
    Output out;

    static constexpr int in_step = 4;

    DAUB_INLINE void operator()(Pixel p) const { make<1>(p); }
    template <int count>
    DAUB_INLINE void make(Pixel p) const {
        write_in_step(out, p, to_linear(read_in_step<count>(in, p)));
    }
};
DAUB_CHANNEL_KERNEL(DecodeSrgb)

}  // namespace daub::kernels::inline DAUB_ISA
