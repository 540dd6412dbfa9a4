#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Four taps at the pixel's corners give the edge's slope, and two along it are blended with the pixel.
struct Fxaa {
    static constexpr int reach = 3;

    Input in;
    Input luma;
    Output out;
    float threshold;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 middle = in.rgb(p);
        const F nw = corner(p, -1, -1), ne = corner(p, 1, -1), sw = corner(p, -1, 1), se = corner(p, 1, 1);
        const F least = min(min(min(nw, ne), min(sw, se)), luma.at(p));
        const F most = max(max(max(nw, ne), max(sw, se)), luma.at(p));
        const M on_edge = most - least > threshold;
        if (!any(on_edge)) {
            out.set(p, middle);
            return;
        }
        // The nearer an edge is to an axis, the longer its stairs and the farther the taps.
        const Vec2 along{(sw + se) - (nw + ne), (nw + sw) - (ne + se)};
        const Vec2 scaled = along * (0.38f / (min(abs(along.x), abs(along.y)) + (most - least) * 0.5f));
        const Vec2 step{clamp(scaled.x, 1.f - reach, reach - 1.f), clamp(scaled.y, 1.f - reach, reach - 1.f)};
        const Vec3 blended =
            (in.sample_rgb(in.footprint(p.center() + step)) + in.sample_rgb(in.footprint(p.center() - step)) + middle) *
            (1.f / 3);
        const F result = luminance(blended);
        out.set(p, select(on_edge && result >= least && result <= most, blended, middle));
    }

    DAUB_INLINE F corner(Pixel p, int dx, int dy) const {
        return (luma.at(p) + luma.near(p, dx, 0) + luma.near(p, 0, dy) + luma.near(p, dx, dy)) * 0.25f;
    }
};
DAUB_PIXEL_KERNEL(Fxaa)

}  // namespace daub::kernels::inline DAUB_ISA
