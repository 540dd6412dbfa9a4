#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

/// The sky gets the origin, as renderers give it.
struct PositionFromDepth {
    Input depth;
    Output out;
    Lens lens;

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = depth.at(p);
        out.set(p,
                select(z < sky_depth, lens.to_world * (lens.ray(p.center()) * z) + lens.position, Vec3{0.f, 0.f, 0.f}));
    }
};
DAUB_PIXEL_KERNEL(PositionFromDepth)

struct DepthFromPosition {
    Input position;
    Output out;
    Lens lens;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 world = position.rgb(p);
        const F z = -dot(world - lens.position, lens.to_view.z);
        out.set(p, select(z > 0.f && z < sky_depth && dot(world, world) > 0.f, z, sky_depth));
    }
};
DAUB_PIXEL_KERNEL(DepthFromPosition)

/// Inverse depth is linear across a plane, so its slope gives the plane. The slope is taken on the side where it
/// carries on straighter, which keeps normals from bending over silhouettes.
struct NormalFromDepth {
    static constexpr bool is_local = true;

    Input depth;
    Output out;
    Lens lens;

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = depth.at(p);
        const F across = slope(p, 1, 0, p.column(), depth.width) * lens.focal.x;
        const F upward = -slope(p, 0, 1, p.y, depth.height) * lens.focal.y;
        const Vec3 ray = lens.ray(p.center());
        const Vec3 facing{-across, -upward, 1.f - across * ray.x - upward * ray.y};
        out.set(p, select(z < sky_depth, lens.to_world * normalize(facing), Vec3{0.f, 0.f, 0.f}));
    }

    /// Of inverse depth, relative to this pixel's.
    DAUB_INLINE F slope(Pixel p, int dx, int dy, I index, int count) const {
        const F z = depth.at(p);
        const F ahead = z / depth.near(p, dx, dy) - 1.f;
        const F behind = 1.f - z / depth.near(p, -dx, -dy);
        const F bend_ahead = abs(z / depth.near(p, 2 * dx, 2 * dy) - 1.f - 2.f * ahead) + 0.05f * abs(ahead);
        const F bend_behind = abs(1.f - z / depth.near(p, -2 * dx, -2 * dy) - 2.f * behind) + 0.05f * abs(behind);
        return select(index == 0 || (index < count - 1 && bend_ahead < bend_behind), ahead, behind);
    }
};
DAUB_PIXEL_KERNEL(NormalFromDepth)

/// The motion of things that stand still. The sky is so far away that only the camera's turning moves it.
struct MotionFromCameras {
    Input depth;
    Output out;
    Lens lens;
    Lens previous;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 towards =
            lens.to_world * lens.ray(p.center()) + (lens.position - previous.position) * (1.f / depth.at(p));
        out.set(p, previous.project(previous.to_view * towards) - p.center());
    }
};
DAUB_PIXEL_KERNEL(MotionFromCameras)

}  // namespace daub::kernels::inline DAUB_ISA
