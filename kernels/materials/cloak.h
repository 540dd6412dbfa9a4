#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

/// What the background was last seen to be, times how sure that is.
struct RememberBackground {
    Output color_out;
    Output sureness_out;
    Input picture;
    Input visible;
    Input motion;
    Input old_color;
    Input old_sureness;
    Input cut;  ///< one pixel, or missing; at a cut, the old values count as 0
    float keep;

    DAUB_INLINE void operator()(Pixel p) const {
        const F seen = visible.at(p, 0);
        Vec3 color = picture.rgb(p) * seen;
        F sureness = seen;
        if (any(seen < 1.f)) {
            const Vec2 before = p.center() + motion.xy(p);
            const F share = (1.f - seen) * keep;
            Vec3 old{0.f, 0.f, 0.f};
            F was_sure = 0.f;
            if (!cut || !(cut.value(0, 0) > 0)) {
                old = old_color.sample_rgb(old_color.footprint(before));
                was_sure = old_sureness.sample(old_sureness.footprint(before));
            }
            color = select(seen < 1.f, color + old * share, color);
            sureness = select(seen < 1.f, seen + was_sure * share, seen);
        }
        color_out.set(p, color);
        sureness_out.set(p, sureness);
    }
};
DAUB_PIXEL_KERNEL(RememberBackground)

/// A surface turns clear from where it faces the camera to its rim, which glows.
struct Cloak {
    Output out;
    Input in;
    Input background;
    Input matte;
    Input normal;
    Input swollen;  ///< the blurred matte, whose slope stands in for missing normals
    Matrix3 to_view;
    Float2 bias;
    Float3 tint;
    Float3 glow;
    float slope_scale;
    float scale;
    float amount;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 solid = in.rgb(p);
        const F cover = saturate(matte.at(p, 0));
        if (!any(cover > 0.f)) return out.set(p, solid);
        const Vec2 lean = lean_at(p);
        const F rim = saturate(dot(lean, lean));
        const Vec3 behind = background.sample_rgb(background.footprint(p.center() + lean * scale + bias));
        constexpr float front_width = 2.5f;
        const F clear = ease((amount * (1 + front_width) - rim) * (1 / front_width));
        const F shine =
            square(square(rim)) * (0.75f - 0.25f * lean.y) * amount + square(clear * (1.f - clear) * 2.f) * rim;
        out.set(p, select(cover > 0.f, mix(solid, mix(solid, behind * tint, clear) + glow * shine, cover), solid));
    }

    /// With y down.
    DAUB_INLINE Vec2 lean_at(Pixel p) const {
        if (normal) {
            const Vec3 view = normalize(to_view * normal.rgb(p));
            return {view.x, -view.y};
        }
        const Vec2 slope =
            Vec2{swollen.near(p, -1, 0) - swollen.near(p, 1, 0), swollen.near(p, 0, -1) - swollen.near(p, 0, 1)} *
            slope_scale;
        return slope / max(length(slope), 1.f);
    }
};
DAUB_PIXEL_KERNEL(Cloak)

}  // namespace daub::kernels::inline DAUB_ISA
