#pragma once

#include "kernels/dialect/axis.h"
#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Keeps black pixels from ruling a mean of logarithms.
inline constexpr float exposure_floor = 0.04f;

/// Brightness is averaged as a logarithm, so that a flash counts for little.
struct LogLuminance {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, log2(saturate(luminance(in.rgb(p))) + exposure_floor)); }
};
DAUB_PIXEL_KERNEL(LogLuminance)

/// The gain, in the shadows, of the curve that takes the local level part of the way to the target.
struct ExposureGain {
    Input log_level;
    Output out;
    float target;
    float amount;
    float limit;

    DAUB_INLINE void operator()(Pixel p) const {
        const F now = clamp(exp2(log_level.at(p)) - exposure_floor, 0.001f, 0.999f);
        const F wanted = mix(now, F(target), amount);
        out.set(p, clamp(wanted * (1.f - now) / (now * (1.f - wanted)), 1 / limit, limit));
    }
};
DAUB_PIXEL_KERNEL(ExposureGain)

DAUB_INLINE F gain_at(const Input& gain, AxisMap gain_row, Pixel p) {
    const float position = gain_row(p.y);
    const int above = to_int(floor(position));
    return mix(gain.at({p.x, above, 0}), gain.at({p.x, above + 1, 0}), fract(position));
}

/// A curve that leaves black and white where they are, so that nothing clips. `gain` has few rows.
struct Expose {
    Input in;
    Input gain;
    Output out;
    AxisMap gain_row;

    DAUB_INLINE void operator()(Pixel p) const {
        const F slope = gain_at(gain, gain_row, p);
        const F t = saturate(in.at(p));
        const F raised = t * slope;
        out.set(p, raised / (raised + (1.f - t)));
    }
};
DAUB_CHANNEL_KERNEL(Expose)

/// The same curve, taken partly of the brightest channel for all three. Channel by channel it turns orange into yellow.
struct ExposeKeepingHue {
    Input in;
    Input gain;
    Output out;
    AxisMap gain_row;
    float kept;

    DAUB_INLINE void operator()(Pixel p) const {
        const F slope = gain_at(gain, gain_row, p);
        const Vec3 rgb = saturate(in.rgb(p));
        const Vec3 steering = mix(rgb, Vec3{1.f, 1.f, 1.f} * brightest(rgb), kept);
        out.set(p, rgb * slope / (steering * (slope - 1.f) + 1.f));
    }
};
DAUB_PIXEL_KERNEL(ExposeKeepingHue)

}  // namespace daub::kernels::inline DAUB_ISA
