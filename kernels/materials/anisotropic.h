#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/surface.h"
#include "kernels/lighting/models.h"
#include "kernels/materials/solid_noise.h"

namespace daub::kernels::inline DAUB_ISA {

struct Anisotropic {
    Output out;
    GBuffer gbuffer;
    Input in;
    Input matte;
    Input base;  ///< linear
    Input anchors;
    Input grain_map;
    LightPair lights;
    Float3 direction;  ///< of straight grain, in the world
    Float3 up;         ///< in view space
    Float3 tint;
    Float3 highlight;
    float base_share;
    float power;
    float swirls;  ///< in a unit of length; 0 for straight grain
    float lines;   ///< likewise
    float scratches;
    float reflection;
    std::uint32_t seed;

    DAUB_INLINE void operator()(Pixel p) const {
        const F cover = select(gbuffer.depth_at(p) < sky_depth, saturate(matte.at(p, 0)), F(0.f));
        if (!any(cover > 0.f)) return out.set(p, in.rgb(p));
        const Surface surface = gbuffer.at(p);
        const Vec3 anchor = anchors.rgb(p);
        Vec3 grain = to_lanes(gbuffer.lens.to_view * direction);
        Vec3 across = (anchor - direction * (0.97f * dot(anchor, direction))) * lines;
        if (swirls > 0) {
            const Vec3 cell = anchor * swirls;
            const Vec3 outward = Vec3{fract(cell.x), fract(cell.y), fract(cell.z)} - 0.5f;
            grain = cross(surface.normal, gbuffer.lens.to_view * outward);
            across = {length(outward) * (lines / swirls), 0.f, 0.f};
        }
        if (grain_map) grain = {grain_map.at(p, 0) - 0.5f, 0.5f - grain_map.at(p, 1), 0.f};
        grain = normalize(grain - surface.normal * dot(surface.normal, grain));

        // Lines finer than a pixel would shimmer.
        const F resolved = saturate(2.f - 1.2f * lines * surface.depth / gbuffer.lens.focal.y);
        const F streak = 1.f + (solid_noise(seed, across) - 0.5f) * (2 * scratches) * resolved;
        const F height = dot(surface.normal * (2.f * dot(surface.normal, surface.to_eye)) - surface.to_eye, up);
        Vec3 light = lights.ambient * (1.f + reflection * (2.f * smoothstep(-0.25f, 0.35f, height) - 1.f));
        Vec3 shine{0.f, 0.f, 0.f};
        for (int i = 0; i < 2; ++i) {
            const ThreadLight thread = light_thread(grain, to_lanes(lights.directions[i]), surface.to_eye, power);
            const F front = saturate(dot(surface.normal, lights.directions[i]));
            light = light + lights.colors[i] * (thread.diffuse * front);
            shine = shine + lights.colors[i] * (thread.specular * front);
        }
        const Vec3 color = mix(Vec3{1.f, 1.f, 1.f}, base.rgb(p), base_share) * tint;
        out.set(p, select(cover > 0.f, mix(in.rgb(p), to_display((color * light + shine * highlight) * streak), cover),
                          in.rgb(p)));
    }
};
DAUB_PIXEL_KERNEL(Anisotropic)

}  // namespace daub::kernels::inline DAUB_ISA
