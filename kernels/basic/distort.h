#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Reads each pixel from (map - center) x scale pixels away. The map's values are limited to within 1 of `center`.
struct Distort {
    Input in;
    Input map;
    Output out;
    float center;
    Float2 scale;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 offset = map.xy(p) - center;
        const Footprint tap =
            in.footprint(p.center() + Vec2{clamp(offset.x, -1.f, 1.f), clamp(offset.y, -1.f, 1.f)} * scale);
        for (int channel = 0; channel < in.channels; ++channel) out.set(p.in_channel(channel), in.sample(tap, channel));
    }
};
DAUB_PIXEL_KERNEL(Distort)

}  // namespace daub::kernels::inline DAUB_ISA
