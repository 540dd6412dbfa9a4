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

    static constexpr int in_step = 8;

    struct Edge {
        M is_there;
        F least, most;
        Vec2 step;
        Footprint ahead, behind;
    };

    DAUB_INLINE void operator()(Pixel p) const { make<1>(p); }

    template <int count>
    DAUB_INLINE void make(Pixel p) const {
        Edge edges[count];
        bool has_edge[count];
        for (int k = 0; k < count; ++k) has_edge[k] = find(p.after(k), edges[k]);
        for (int k = 0; k < count; ++k) {
            if (!has_edge[k]) continue;
            in.aim(in.place_of(p.after(k).center() + edges[k].step), edges[k].ahead);
            in.aim(in.place_of(p.after(k).center() - edges[k].step), edges[k].behind);
        }
        for (int k = 0; k < count; ++k) {
            const Vec3 middle = in.rgb(p.after(k));
            out.set(p.after(k), has_edge[k] ? blend(middle, edges[k]) : middle);
        }
    }

    DAUB_INLINE bool find(Pixel p, Edge& edge) const {
        const F nw = corner(p, -1, -1), ne = corner(p, 1, -1), sw = corner(p, -1, 1), se = corner(p, 1, 1);
        edge.least = min(min(min(nw, ne), min(sw, se)), luma.at(p));
        edge.most = max(max(max(nw, ne), max(sw, se)), luma.at(p));
        edge.is_there = edge.most - edge.least > threshold;
        if (!any(edge.is_there)) return false;
        // The nearer an edge is to an axis, the longer its stairs and the farther the taps.
        const Vec2 along{(sw + se) - (nw + ne), (nw + sw) - (ne + se)};
        const Vec2 scaled = along * (0.38f / (min(abs(along.x), abs(along.y)) + (edge.most - edge.least) * 0.5f));
        edge.step = {clamp(scaled.x, 1.f - reach, reach - 1.f), clamp(scaled.y, 1.f - reach, reach - 1.f)};
        return true;
    }

    DAUB_INLINE Vec3 blend(Vec3 middle, const Edge& edge) const {
        const Vec3 blended = (in.sample_rgb(edge.ahead) + in.sample_rgb(edge.behind) + middle) * (1.f / 3);
        const F result = luminance(blended);
        return select(edge.is_there && result >= edge.least && result <= edge.most, blended, middle);
    }

    DAUB_INLINE F corner(Pixel p, int dx, int dy) const {
        return (luma.at(p) + luma.near(p, dx, 0) + luma.near(p, 0, dy) + luma.near(p, dx, dy)) * 0.25f;
    }
};
DAUB_PIXEL_KERNEL(Fxaa)

}  // namespace daub::kernels::inline DAUB_ISA
