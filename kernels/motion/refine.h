#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

// Variational refinement: the flow that best keeps brightness and gradient while staying smooth, except across edges.

struct Warp {
    Input other;
    Input flow;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, other.sample(other.footprint(p.center() + flow.xy(p)))); }
};
DAUB_PIXEL_KERNEL(Warp)

DAUB_INLINE M lands_inside(Vec2 place, const View& picture) {
    return place.x >= 0.5f && place.y >= 0.5f && place.x <= to_float(picture.width) - 0.5f &&
           place.y <= to_float(picture.height) - 0.5f;
}

/// Each pixel's linear equations for the flow, A f = b, weighted so that outliers count less.
struct FlowEquations {
    Input in;
    Input warped;
    Input flow;
    Output matrix;  ///< xx, xy, yy
    Output target;

    static constexpr float noise = 0.01f;

    DAUB_INLINE void operator()(Pixel p) const {
        const F here = both(p, 0, 0);
        const F left = both(p, -1, 0), right = both(p, 1, 0), up = both(p, 0, -1), down = both(p, 0, 1);
        const F xy = (both(p, 1, 1) - both(p, 1, -1) - both(p, -1, 1) + both(p, -1, -1)) * 0.25f;
        const Vec2 now = flow.xy(p);
        const F seen = select(lands_inside(p.center() + now, in), 1.f, 0.f);
        Vec3 a{0.f, 0.f, 0.f};
        Vec2 b{0.f, 0.f};
        add({(right - left) * 0.5f, (down - up) * 0.5f}, change(p, 0, 0), seen, a, b);
        add({left + right - 2.f * here, xy}, (change(p, 1, 0) - change(p, -1, 0)) * 0.5f, seen, a, b);
        add({xy, up + down - 2.f * here}, (change(p, 0, 1) - change(p, 0, -1)) * 0.5f, seen, a, b);
        matrix.set(p, a);
        target.set(p, b + Vec2{a.x * now.x + a.y * now.y, a.y * now.x + a.z * now.y});
    }

    DAUB_INLINE F both(Pixel p, int dx, int dy) const { return (in.near(p, dx, dy) + warped.near(p, dx, dy)) * 0.5f; }
    DAUB_INLINE F change(Pixel p, int dx, int dy) const { return warped.near(p, dx, dy) - in.near(p, dx, dy); }

    DAUB_INLINE void add(Vec2 slope, F error, F importance, Vec3& a, Vec2& b) const {
        const F scale = dot(slope, slope) + noise * noise;
        const F weight = importance / sqrt(scale * (error * error + scale * 0.01f));
        a = a + Vec3{slope.x * slope.x, slope.x * slope.y, slope.y * slope.y} * weight;
        b = b - slope * (error * weight);
    }
};
DAUB_PIXEL_KERNEL(FlowEquations)

/// How strongly each pixel's flow is tied to that of the pixels to its right and below.
struct FlowTies {
    Input in;
    Input flow;
    Output out;

    static constexpr float edge = 30;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, Vec2{tie(p, 1, 0), tie(p, 0, 1)}); }

    DAUB_INLINE F tie(Pixel p, int dx, int dy) const {
        const Vec2 step = flow.xy_near(p, dx, dy) - flow.xy(p);
        return 1.f / (sqrt(dot(step, step) + 0.0025f) * (1.f + edge * abs(in.near(p, dx, dy) - in.at(p))));
    }
};
DAUB_PIXEL_KERNEL(FlowTies)

/// One Jacobi iteration.
struct RelaxFlow {
    Input flow;
    Input ties;
    Input matrix;
    Input target;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 ahead = ties.xy(p);
        const F left = ties.near(p, -1, 0);
        const F up = ties.near(p.in_channel(1), 0, -1);
        const F total = ahead.x + ahead.y + left + up;
        const Vec2 b = target.xy(p) + flow.xy_near(p, 1, 0) * ahead.x + flow.xy_near(p, 0, 1) * ahead.y +
                       flow.xy_near(p, -1, 0) * left + flow.xy_near(p, 0, -1) * up;
        const Vec3 a = matrix.rgb(p) + Vec3{total, 0.f, total};
        const F inverse = 1.f / max(a.x * a.z - a.y * a.y, total * total);
        out.set(p, Vec2{a.z * b.x - a.y * b.y, a.x * b.y - a.y * b.x} * inverse);
    }
};
DAUB_PIXEL_KERNEL(RelaxFlow)

}  // namespace daub::kernels::inline DAUB_ISA
