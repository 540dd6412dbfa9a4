#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Vignette {
    Input in;
    Output out;
    float amount;
    float inner;
    float outer;

    DAUB_INLINE void operator()(Pixel p) const {
        // 0 in the middle and 1 in the corners, whatever the aspect.
        const Float2 to_unit{1.41421356f / to_float(out.width), 1.41421356f / to_float(out.height)};
        const F distance = length(p.center() * to_unit - 0.70710678f);
        const F light = 1.f - smoothstep(inner, outer, distance) * amount;
        if (in.channels == 1) {
            out.set(p, in.at(p) * light);
        } else {
            out.set(p, in.rgb(p) * light);
        }
    }
};
DAUB_PIXEL_KERNEL(Vignette)

}  // namespace daub::kernels::inline DAUB_ISA
