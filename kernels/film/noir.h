#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Spore's listing 1.5. The output is grey unless the noise has colour.
struct Noir {
    Input in;
    Input noise;
    Output out;
    float bias;
    float scale;
    float noise_scale;

    DAUB_INLINE void operator()(Pixel p) const {
        const F grey = in.channels == 1 ? in.at(p, 0) : luminance(in.rgb(p));
        const F stretched = saturate(grey - bias) * scale;
        out.set(p, noise ? stretched + noise.at(p) * noise_scale : stretched);
    }
};
DAUB_CHANNEL_KERNEL(Noir)

}  // namespace daub::kernels::inline DAUB_ISA
