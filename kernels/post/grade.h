#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Grade {
    Input in;
    Output out;
    float contrast;
    Float3 shadows;
    Float3 highlights;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = saturate(in.rgb(p));
        const Vec3 curved = mix(rgb, Vec3{ease(rgb.x), ease(rgb.y), ease(rgb.z)}, contrast);
        out.set(p, curved * mix(to_lanes(shadows), to_lanes(highlights), luminance(rgb)));
    }
};
DAUB_PIXEL_KERNEL(Grade)

}  // namespace daub::kernels::inline DAUB_ISA
