#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The output has one channel when the colour is a grey.
struct Colorize {
    Input in;
    Output out;
    Float3 color;

    DAUB_INLINE void operator()(Pixel p) const {
        const F grey = luminance(in.rgb(p));
        if (out.channels == 1) {
            out.set(p, grey * color.x);
        } else {
            out.set(p, color * grey);
        }
    }
};
DAUB_PIXEL_KERNEL(Colorize)

}  // namespace daub::kernels::inline DAUB_ISA
