#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Orient {
    Input in;
    Output out;
    bool transpose;
    bool flip_x;
    bool flip_y;

    DAUB_INLINE void operator()(Pixel p) const {
        const I x = flip_x ? (out.width - 1) - p.column() : p.column();
        const I y = flip_y ? out.height - 1 - p.y : p.y;
        out.set(p, transpose ? in.texel(y, x, p.channel) : in.texel(x, y, p.channel));
    }
};
DAUB_CHANNEL_KERNEL(Orient)

}  // namespace daub::kernels::inline DAUB_ISA
