#pragma once

#include "kernels/pixels/swatches.h"
#include "kernels/steady/drift.h"

namespace daub::kernels::inline DAUB_ISA {

/// Gives each pixel the nearest swatch, or by a dither pattern the one that best mixes with that (after Yliluoma's
/// ordered dithering for any palette).
struct MatchSwatches {
    Input in;
    Input labs;
    Array<const Swatches> swatches;
    Array<const float> thresholds;  ///< a square of values from -0.5 to 0.5; nothing for no dither
    Array<const Drift> drift;
    Output out;
    int side;  ///< of the square, a power of two
    float amount;
    Float2 ramp;   ///< the luminances at the two ends of a ramp of swatches
    float widest;  ///< swatches that lie further apart are not mixed

    /// Two swatches that lie far apart mix well but look noisy. This is the cost of their squared distance.
    static constexpr float noisiness = 0.055f;

    struct Choice {
        Vec3 color;
        Vec3 lab;
        F cost;

        DAUB_INLINE void offer(const Swatch& swatch, F its_cost) {
            const M is_better = its_cost < cost;
            *this = {select(is_better, to_lanes(swatch.color), color), select(is_better, to_lanes(swatch.lab), lab),
                     select(is_better, its_cost, cost)};
        }
    };

    DAUB_INLINE void operator()(Pixel p) const {
        const Swatches& all = swatches[0];
        const Vec3 wanted =
            all.is_ramp != 0 ? Vec3{saturate((luminance(in.rgb(p)) - ramp.x) / max(ramp.y - ramp.x, 1e-6f)), 0.f, 0.f}
                             : labs.rgb(p);
        Choice first{to_lanes(all.entries[0].color), to_lanes(all.entries[0].lab), 3e38f};
        for (int i = 0; i < all.count; ++i) {
            const Vec3 apart = wanted - all.entries[i].lab;
            first.offer(all.entries[i], dot(apart, apart));
        }
        if (!thresholds) return out.set(p, first.color);

        const Vec3 miss = wanted - first.lab;
        Choice second{first.color, first.lab, 3e38f};
        for (int i = 0; i < all.count; ++i) {
            const Vec3 way = to_lanes(all.entries[i].lab) - first.lab;
            const Vec3 rest = miss - way * share_along(miss, way);
            second.offer(all.entries[i], select(dot(miss, way) > 0.f && dot(way, way) < square(widest),
                                                dot(rest, rest) + dot(way, way) * noisiness, F(3e38f)));
        }
        // The lighter of the two always takes the same places, so the pattern does not flip where they change roles.
        const F threshold = threshold_at(p) * amount * smoothness(p);
        const F needed = 0.5f + select(second.lab.x > first.lab.x, threshold, -threshold);
        out.set(p, select(share_along(miss, second.lab - first.lab) > needed, second.color, first.color));
    }

    DAUB_INLINE static F share_along(Vec3 miss, Vec3 way) { return dot(miss, way) / max(dot(way, way), 1e-12f); }

    /// Dither belongs in broad gradients. Among details it only leaves stray pixels.
    DAUB_INLINE F smoothness(Pixel p) const {
        constexpr float gradual = 0.03f;
        constexpr float abrupt = 0.09f;
        const Vec3 across = labs.rgb_near(p, 1, 0) + labs.rgb_near(p, -1, 0) - labs.rgb(p) * 2.f;
        const Vec3 down = labs.rgb_near(p, 0, 1) + labs.rgb_near(p, 0, -1) - labs.rgb(p) * 2.f;
        return 1.f - smoothstep(gradual, abrupt, sqrt(dot(across, across) + dot(down, down)));
    }

    /// The pattern moves with the picture, by whole pixels.
    DAUB_INLINE F threshold_at(Pixel p) const {
        const int row = (p.y - to_int(round(drift[0].place.y))) & (side - 1);
        return gather(thresholds.begin() + row * side, (p.column() - to_int(round(drift[0].place.x))) & (side - 1));
    }
};
DAUB_PIXEL_KERNEL(MatchSwatches)

}  // namespace daub::kernels::inline DAUB_ISA
