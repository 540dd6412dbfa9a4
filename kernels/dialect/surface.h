#pragma once

#include "kernels/dialect/textures.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

/// What a pixel shows, in view space.
struct Surface {
    F depth;
    Vec3 position;
    Vec3 normal;
    Vec3 to_eye;
};

/// A depth pass and a normal pass of the output's size, and their camera.
struct GBuffer {
    Input depth;
    Input normal;
    Lens lens;

    DAUB_INLINE F depth_at(Pixel p) const { return clamp(depth.at(p, 0), 1e-6f, sky_depth); }
    DAUB_INLINE Surface at(Pixel p) const {
        const F z = depth_at(p);
        const Vec3 ray = lens.ray(p.center());
        return {z, ray * z, normalize(lens.to_view * normal.rgb(p)), normalize(ray) * -1.f};
    }
    DAUB_INLINE Vec3 in_world(Vec3 position) const { return lens.to_world * position + lens.position; }
};

}  // namespace daub::kernels::inline DAUB_ISA
