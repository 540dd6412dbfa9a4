#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct SplitHdr {
    Input light;
    Output color;
    Output intensity;
    float threshold;
    float range;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = light.rgb(p);
        color.set(p, to_display(saturate(rgb)));
        intensity.set(p, saturate((luminance(rgb) - threshold) * (1 / range)));
    }
};
DAUB_PIXEL_KERNEL(SplitHdr)

}  // namespace daub::kernels::inline DAUB_ISA
