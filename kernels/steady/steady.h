#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/neighbours.h"

namespace daub::kernels::inline DAUB_ISA {

/// A running mean of each surface's colour, taken along the motion. The past counts less the more it differs, and is
/// held to the colours that now lie round the pixel, so a wrong motion leaves no ghost.
struct Steady {
    Input in;
    Input motion;
    Input past;
    Input past_weight;  ///< how many frames each pixel of `past` stands for
    Input cut;
    Output out;
    Output weight_out;
    Float2 to_own_pixels;  ///< from the motion's
    float keep;
    float tolerance;
    float hold;

    /// Estimated motion is never quite 0, and resampling by that would wear the past down.
    static constexpr float least_step = 0.08f;
    static constexpr float slack = 0.01f;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 now = in.rgb(p);
        if (!past || (cut && cut.value(0, 0) > 0)) {
            out.set(p, now);
            weight_out.set(p, F(1.f));
            return;
        }
        const Vec2 step = motion.xy(p) * to_own_pixels;
        const Vec2 from = select(dot(step, step) > square(least_step), p.center() + step, p.center());
        const Footprint tap = past.footprint(from);
        const Vec3 old = past.sample_rgb(tap);
        const F frames = past_weight.sample(past_weight.footprint(from));
        const M was_seen = from.x > 0.f && from.y > 0.f && from.x < to_float(in.width) && from.y < to_float(in.height);
        const F match = max(1.f - dot(old - now, old - now) * (1 / square(tolerance)), 0.f);
        const F weight = select(was_seen, frames * keep * square(match), F(0.f)) + 1.f;
        const F share = 1.f / weight;
        out.set(p, Vec3{blend(p.in_channel(0), old.x, now.x, share), blend(p.in_channel(1), old.y, now.y, share),
                        blend(p.in_channel(2), old.z, now.z, share)});
        weight_out.set(p, weight);
    }

    DAUB_INLINE F blend(Pixel p, F old, F now, F share) const {
        const Neighbours around(in, p, 1);
        const F held = clamp(old, around.least(now) - (slack + hold), around.most(now) + (slack + hold));
        const F change = now - held;
        return held + (change - clamp(change, -hold, hold) * (1.f - share)) * share;
    }
};
DAUB_PIXEL_KERNEL(Steady)

}  // namespace daub::kernels::inline DAUB_ISA
