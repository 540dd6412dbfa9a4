#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Rounds brightness to a few levels, with a soft step between them, and keeps the hue.
struct Bands {
    Input in;
    Output out;
    float levels;
    float softness;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = saturate(in.rgb(p));
        const F value = max((luminance(rgb) + brightest(rgb)) * 0.5f, 1e-4f);
        const F edge = round(value * levels);
        const F banded =
            clamp(edge - 0.5f + ease((value * levels - edge) * (1 / softness) + 0.5f), 0.5f, levels - 0.5f) *
            (1 / levels);
        // Near black, hue is mostly noise and should not be raised.
        const F gain = min(banded / value, 2.f);
        out.set(p, rgb * gain + max(banded - value * gain, 0.f));
    }
};
DAUB_PIXEL_KERNEL(Bands)

}  // namespace daub::kernels::inline DAUB_ISA
