#pragma once

#include "kernels/dialect/surface.h"
#include "kernels/scene/clip.h"

namespace daub::kernels::inline DAUB_ISA {

/// For a projection with no perspective.
DAUB_INLINE Vec3 parallel_place(const Projection& projection, Vec3 world) {
    const Vec3 p = world - projection.origin;
    return {dot(p, projection.to_x) + projection.offset.x, dot(p, projection.to_y) + projection.offset.y,
            dot(p, projection.to_key) + projection.offset.key};
}

/// Adds one cascade to the deferred shadow buffer, over the further ones.
struct AddCascade {
    Output out;
    GBuffer gbuffer;
    Input further;
    Input map;
    Projection projection;
    Float3 to_sun;  ///< in view space
    float texel;    ///< in the world's units
    float blend_from;
    float end;

    DAUB_INLINE void operator()(Pixel p) const {
        const F before = further ? further.at(p, 0) : F(1.f);
        const F share = saturate((end - gbuffer.depth_at(p)) / (end - blend_from));
        if (!any(share > 0.f)) return out.set(p, before);
        const Surface surface = gbuffer.at(p);
        // Stepping off the surface keeps it from shading itself, most of all where the light grazes it.
        const F lift =
            sqrt(saturate(1.f - square(dot(surface.normal, to_sun)))) * (2.2f * texel) + surface.depth * 5e-4f;
        const Vec3 place = parallel_place(projection, gbuffer.in_world(surface.position + surface.normal * lift));
        const F x = clamp(place.x - 0.5f, -4.f, to_float(map.width + 4));
        const F y = clamp(place.y - 0.5f, -4.f, to_float(map.height + 4));
        F lit = 0.f;
        // Nine bilinear comparisons, as sixteen texels.
        for (int row = 0; row < 4; ++row) {
            F heights[4];
            gather_run(map.plane(0), map.row_index(to_int(floor(y)) + (row - 1)), to_int(floor(x)) - 1, map.width,
                       heights);
            F sum = 0.f;
            for (int column = 0; column < 4; ++column)
                sum += select(heights[column] <= place.z + texel, weight(column, fract(x)), F(0.f));
            lit += sum * weight(row, fract(y));
        }
        out.set(p, select(share > 0.f, mix(before, lit * (1.f / 9), share), before));
    }

    DAUB_INLINE static F weight(int index, F share) {
        if (index == 0) return 1.f - share;
        return index == 3 ? share : F(1.f);
    }
};
DAUB_PIXEL_KERNEL(AddCascade)

/// The heights of a view from above, with a floor where nothing was drawn.
struct Heights {
    Input drawn;
    Output out;
    float lowest;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, max(drawn.at(p, 0), lowest)); }
};
DAUB_PIXEL_KERNEL(Heights)

inline constexpr int most_occlusion_layers = 4;

/// How open each point is: by how far its layer's blurred top lies above it. Each layer further up counts half as much.
struct ApplyWorldOcclusion {
    Output out;
    GBuffer gbuffer;
    Input layers[most_occlusion_layers];
    float ceilings[most_occlusion_layers];
    Projection projection;
    float reach;
    float lift;
    float amount;

    DAUB_INLINE void operator()(Pixel p) const {
        const Surface surface = gbuffer.at(p);
        const Vec3 place = parallel_place(projection, gbuffer.in_world(surface.position + surface.normal * lift));
        const Footprint tap = layers[0].footprint({place.x, place.y});
        const M on_map =
            min(place.x, place.y) > 0.f && max(place.x, place.y) < projection.size.x && surface.depth < sky_depth;
        // What faces down is covered by its own slab, however thin.
        const F steepness =
            (1.f + 12.f * saturate(-dot(gbuffer.lens.to_world * surface.normal, projection.to_key))) / reach;
        F occlusion = 0.f;
        F weight = 1.f;
        for (int layer = 0; layer < most_occlusion_layers && layers[layer]; ++layer) {
            occlusion = max(occlusion, weight * saturate((layers[layer].sample(tap) - place.z) * steepness));
            weight *= 1.f - 0.5f * saturate((ceilings[layer] - place.z) / reach);
        }
        out.set(p, select(on_map, 1.f - amount * occlusion, F(1.f)));
    }
};
DAUB_PIXEL_KERNEL(ApplyWorldOcclusion)

/// Doubles a texture's size, taking each pixel from the neighbours that lie at its own depth.
struct EnlargeByDepth {
    Output out;
    Input small;
    Input small_depth;
    Input depth;

    DAUB_INLINE void operator()(Pixel p) const {
        const F nearness = 1.f / clamp(depth.at(p, 0), 1e-6f, sky_depth);
        const Columns columns((p.column() - 1) >> 1, small.width);
        F sum = 0.f;
        F weights = 0.f;
        for (int tap = 0; tap < 4; ++tap) {
            const int y = ((p.y - 1) >> 1) + tap / 2;
            const F other = 1.f / clamp(columns.read(small_depth.row(y, 0), tap % 2), 1e-6f, sky_depth);
            const F weight = 1.f / (square((other - nearness) / max(other, nearness)) + 1e-4f);
            sum += weight * columns.read(small.row(y, 0), tap % 2);
            weights += weight;
        }
        out.set(p, sum / weights);
    }
};
DAUB_PIXEL_KERNEL(EnlargeByDepth)

}  // namespace daub::kernels::inline DAUB_ISA
