#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/surface.h"

namespace daub::kernels::inline DAUB_ISA {

// A point's anchor is a place in space that it keeps however it moves, for patterns to be looked up at.

/// Finds each selected point in the frame before. `shift_out` is its anchor less its position.
struct FollowAnchors {
    static constexpr bool is_local = true;

    Output shift_out;
    Output lag_out;
    Output known_out;
    Output position_out;
    GBuffer gbuffer;  ///< without normals
    Input matte;
    Input motion;
    Input old_anchor;
    Input old_position;
    Input old_lag;
    Input old_matte;
    float frame_rate;
    float settling;  ///< the share of the way that the lag goes towards the velocity

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = gbuffer.depth_at(p);
        const M selected = matte.at(p, 0) > 0.5f && z < sky_depth;
        const Vec3 none{0.f, 0.f, 0.f};
        const Vec3 position = select(selected, gbuffer.in_world(gbuffer.lens.ray(p.center()) * z), none);
        position_out.set(p, position);
        Vec3 shift = none;
        Vec3 lag = none;
        M known = selected;
        if (any(selected)) {
            const Vec2 before = p.center() + motion.xy(p);
            const Footprint tap = old_position.footprint(before);
            const Vec3 was = old_position.sample_rgb(tap);
            const Vec3 corner = old_position.sample_rgb({tap.top, tap.bottom, round(tap.share_x), round(tap.share_y)});
            const M on_screen =
                min(before.x, before.y) > 0.f && before.x < to_float(matte.width) && before.y < to_float(matte.height);
            // Taps on two surfaces, or one far nearer or further, mean that the point was hidden.
            known = selected && on_screen && old_matte.sample(old_matte.footprint(before)) > 0.999f &&
                    length(was - corner) < 4.f * z / gbuffer.lens.focal.y &&
                    abs(dot(was - position, gbuffer.lens.to_view.z)) < 0.03f * z;
            shift = old_anchor.sample_rgb(tap) - position;
            lag = mix(old_lag.sample_rgb(tap), (was - position) * frame_rate, settling);
        }
        shift_out.set(p, select(known, shift, none));
        lag_out.set(p, select(known, lag, none));
        known_out.set(p, select(known, 1.f, 0.f));
    }
};
DAUB_PIXEL_KERNEL(FollowAnchors)

/// Anchors and lags are read only in the matte, and by bilinear taps that touch it. They are 0 elsewhere, so that
/// keeping them costs little.
struct SettleAnchors {
    static constexpr bool is_local = true;

    Output anchor_out;
    Output lag_out;
    Input matte;
    Input position;
    Input shift;
    Input lag;

    DAUB_INLINE void operator()(Pixel p) const {
        F most = 0.f;
        DAUB_UNROLL
        for (int tap = 0; tap < 9; ++tap) most = max(matte.near(p, tap % 3 - 1, tap / 3 - 1), most);
        const Vec3 none{0.f, 0.f, 0.f};
        anchor_out.set(p, select(most > 0.f, position.rgb(p) + shift.rgb(p), none));
        lag_out.set(p, select(most > 0.f, lag.rgb(p), none));
    }
};
DAUB_PIXEL_KERNEL(SettleAnchors)

struct SelectSolid {
    Input matte;
    Input depth;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, select(matte.at(p, 0) > 0.5f && depth.at(p, 0) < sky_depth, 1.f, 0.f));
    }
};
DAUB_PIXEL_KERNEL(SelectSolid)

}  // namespace daub::kernels::inline DAUB_ISA
