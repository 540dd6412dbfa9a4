#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Thicker or thinner paint on white paper. It approximates colour ^ density, so white paper stays white.
struct Pigment {
    Input in;
    Input density;
    Output out;
    float amount;

    DAUB_INLINE void operator()(Pixel p) const {
        const F color = saturate(in.at(p));
        const F extra = clamp(density.at(p) * amount, -1.f, 1.5f);
        out.set(p, max(color - (color - color * color) * extra, 0.f));
    }
};
DAUB_CHANNEL_KERNEL(Pigment)

}  // namespace daub::kernels::inline DAUB_ISA
