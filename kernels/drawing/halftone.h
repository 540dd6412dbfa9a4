#pragma once

#include "kernels/dialect/color.h"
#include "kernels/steady/drift.h"

namespace daub::kernels::inline DAUB_ISA {

/// A screen of round dots at 45 degrees, which grow as the tone darkens until they join.
struct Halftone {
    Input in;
    Input tone;
    Array<const Drift> drift;
    Output out;
    Float3 color;
    float period;  ///< pixels, across and down
    float light;   ///< the tone at which dots appear
    float dark;    ///< the tone at which they leave no gap
    float opacity;

    DAUB_INLINE void operator()(Pixel p) const {
        const F across = cos_turns((p.center().x - drift[0].place.x) * (1 / period));
        const float down = cos_turns((to_float(p.y) + 0.5f - drift[0].place.y) * (1 / period));
        const F screen = 0.5f + across * (0.5f * down);
        const F level = (light - luminance(tone.rgb(p))) * (1 / (light - dark));
        // The screen changes by about this much from one pixel to the next.
        const float edge = min(2.2f / period, 1.f);
        const F cover = saturate((level * (1 + edge) - screen) * (1 / edge)) * opacity;
        out.set(p, mix(in.rgb(p), to_lanes(color), cover));
    }
};
DAUB_PIXEL_KERNEL(Halftone)

}  // namespace daub::kernels::inline DAUB_ISA
