#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

/// What shines: the bright parts near the sun, and of those only the sky when depth is known.
struct RaySource {
    Input in;
    Input depth;
    Output out;
    Float2 sun;  ///< pixels
    float radius;
    float threshold;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = saturate(in.rgb(p));
        F share = smoothstep(threshold, threshold + 0.3f, brightest(rgb)) *
                  square(saturate(1.f - length(p.center() - sun) * (1 / radius)));
        if (depth) share = select(depth.at(p) >= sky_depth, share, 0.f);
        out.set(p, share * luminance(rgb));
    }
};
DAUB_PIXEL_KERNEL(RaySource)

/// The mean of taps on the way to the sun, each `shrink` times as far from it as the last.
struct RadialBlur {
    static constexpr int taps = 6;

    Input in;
    Output out;
    Float2 sun;
    float shrink;

    DAUB_INLINE void operator()(Pixel p) const {
        Vec2 offset = p.center() - sun;
        F sum = in.at(p);
        for (int tap = 1; tap < taps; ++tap) {
            offset = offset * shrink;
            sum += in.sample(in.footprint(offset + sun));
        }
        out.set(p, sum * (1.f / taps));
    }
};
DAUB_PIXEL_KERNEL(RadialBlur)

}  // namespace daub::kernels::inline DAUB_ISA
