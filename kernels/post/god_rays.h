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
        const F closeness = saturate(1.f - length(p.center() - sun) * (1 / radius));
        if (!any(closeness > 0.f)) return out.set(p, F(0.f));
        const Vec3 rgb = saturate(in.rgb(p));
        F share = smoothstep(threshold, threshold + 0.3f, brightest(rgb)) * square(closeness);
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
        F across = p.center().x - sun.x;
        float down = to_float(p.y) + 0.5f - sun.y;
        F sum = in.at(p);
        // All lanes' taps lie in the same two rows, and closer together than the lanes.
        DAUB_UNROLL
        for (int tap = 1; tap < taps; ++tap) {
            across = across * shrink;
            down = down * shrink;
            const F x = clamp(across + sun.x - 0.5f, 0.f, to_float(in.width - 1));
            const float y = clamp(down + sun.y - 0.5f, 0.f, to_float(in.height - 1));
            const Columns left(to_int(x), in.width);
            const F share = x - to_float(to_int(x));
            const float* top = in.row(to_int(y), 0);
            const float* bottom = in.row(to_int(y) + 1, 0);
            sum += mix(mix(left.read(top), left.read(top, 1), share),
                       mix(left.read(bottom), left.read(bottom, 1), share), y - to_float(to_int(y)));
        }
        out.set(p, sum * (1.f / taps));
    }
};
DAUB_PIXEL_KERNEL(RadialBlur)

}  // namespace daub::kernels::inline DAUB_ISA
