#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Saturation {
    Input in;
    Output out;
    float amount;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = in.rgb(p);
        const F grey = luminance(rgb);
        out.set(p, (rgb - grey) * amount + grey);
    }
};
DAUB_PIXEL_KERNEL(Saturation)

}  // namespace daub::kernels::inline DAUB_ISA
