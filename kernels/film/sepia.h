#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The end of Spore's listing 1.6: a tinted grey, plus noise.
struct Sepia {
    Input grey;
    Input noise;
    Output out;
    Float3 tint;
    float noise_scale;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 tinted = tint * grey.at(p);
        out.set(p, noise ? tinted + noise.rgb(p) * noise_scale : tinted);
    }
};
DAUB_PIXEL_KERNEL(Sepia)

}  // namespace daub::kernels::inline DAUB_ISA
