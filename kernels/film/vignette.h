#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct VignetteShade {
    Output out;
    float inner;
    float outer;

    DAUB_INLINE void operator()(Pixel p) const {
        const Float2 to_unit{1.41421356f / to_float(out.width), 1.41421356f / to_float(out.height)};
        out.set(p, smoothstep(inner, outer, length(p.center() * to_unit - 0.70710678f)));
    }
};
DAUB_PIXEL_KERNEL(VignetteShade)

struct Vignette {
    Input in;
    Input shade;
    Output out;
    float amount;

    DAUB_INLINE void operator()(Pixel p) const {
        const F light = 1.f - shade.at(p) * amount;
        if (in.channels == 1) {
            out.set(p, in.at(p) * light);
        } else {
            out.set(p, in.rgb(p) * light);
        }
    }
};
DAUB_PIXEL_KERNEL(Vignette)

}  // namespace daub::kernels::inline DAUB_ISA
