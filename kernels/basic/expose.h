#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The gain, in the shadows, of the curve that takes the mean luminance part of the way to the target.
struct ExposureGain {
    Input mean;
    Output out;
    float target;
    float amount;
    float limit;

    DAUB_INLINE void operator()(Pixel p) const {
        const F now = clamp(mean.at(p), 0.001f, 0.999f);
        const F wanted = mix(now, F(target), amount);
        out.set(p, clamp(wanted * (1.f - now) / (now * (1.f - wanted)), 1 / limit, limit));
    }
};
DAUB_PIXEL_KERNEL(ExposureGain)

/// A curve that leaves black and white where they are, so that nothing clips.
struct Expose {
    Input in;
    Input gain;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const float slope = gain.row(0, 0)[0];
        const F t = saturate(in.at(p));
        out.set(p, t * slope / (1.f + t * (slope - 1)));
    }
};
DAUB_CHANNEL_KERNEL(Expose)

}  // namespace daub::kernels::inline DAUB_ISA
