#pragma once

#include "kernels/dialect/bits.h"
#include "kernels/dialect/surface.h"
#include "kernels/lighting/clusters.h"
#include "kernels/lighting/models.h"

namespace daub::kernels::inline DAUB_ISA {

inline constexpr int most_images = 16;

/// The light pre-pass: diffuse light in colour, and specular light as luminance. A light adds exactly 0 to a pixel that
/// it does not reach, so neither culling nor the other lanes can change the sum.
struct GatherLight {
    Output diffuse_out;
    Output specular_out;
    GBuffer gbuffer;
    Input roughness_map;
    Input gloss_map;
    Input sun_shadow;  ///< of the first light
    Input images[most_images];
    Array<const Light> lights;
    Array<const std::uint32_t> masks;
    ClusterGrid grid;
    DiffuseModel model;
    float roughness;
    float power;
    bool is_packed;
    float contact_length;
    int contact_steps;

    struct Finish {
        F roughness;
        F power;
    };

    DAUB_INLINE void operator()(Pixel p) const {
        static_assert(ClusterGrid::side % lane_count == 0);
        const Surface surface = gbuffer.at(p);
        const M solid = surface.depth < sky_depth;
        const I own_slice = select(solid, grid.slice_of(surface.depth), I(-1));
        const std::uint32_t slices = slices_of(own_slice);
        const Finish finish = finish_at(p);
        Vec3 diffuse{0.f, 0.f, 0.f};
        F specular = 0.f;
        const std::uint32_t* words = &masks[grid.first_word(p.x / ClusterGrid::side, p.y / ClusterGrid::side, 0)];
        for (int word = 0; word < grid.words; ++word) {
            std::uint32_t bits = 0;
            for (std::uint32_t left = slices; left != 0; left &= left - 1)
                bits |= words[lowest_one(left) * grid.words + word];
            for (; bits != 0; bits &= bits - 1)
                add(32 * word + lowest_one(bits), p, surface, finish, diffuse, specular);
        }
        diffuse_out.set(p, select(solid, diffuse, Vec3{0.f, 0.f, 0.f}));
        specular_out.set(p, select(solid, specular, F(0.f)));
    }

    /// A bit for each slice that some lane is in.
    DAUB_INLINE static std::uint32_t slices_of(I own) {
        const int first = first_lane(own);
        if (!any(own != first)) return first < 0 ? 0U : 1U << first;
        std::uint32_t slices = 0;
        for (int slice = 0; slice < ClusterGrid::slices; ++slice) slices |= any(own == slice) ? 1U << slice : 0U;
        return slices;
    }

    /// In Space Marine's packing the low 7 bits are the power, and the top one says that the surface is rough.
    DAUB_INLINE Finish finish_at(Pixel p) const {
        if (gloss_map && is_packed) {
            const I byte = to_int(saturate(gloss_map.at(p, 0)) * 255.f + 0.5f);
            const F own_power = max(to_float(byte & 127), 1.f);
            return {select(byte > 127, sqrt(2.f / (own_power + 2.f)), F(0.f)), own_power};
        }
        return {roughness_map ? saturate(roughness_map.at(p, 0)) : F(roughness),
                gloss_map ? clamp(gloss_map.at(p, 0), 1.f, 4096.f) : F(power)};
    }

    DAUB_INLINE void add(int index, Pixel p, const Surface& surface, const Finish& finish, Vec3& diffuse,
                         F& specular) const {
        const Light& light = lights[index];
        const Vec3 offset = surface.position - light.position;
        Vec3 to_light = to_lanes(light.direction * -1.f);
        F strength = index == 0 && sun_shadow ? saturate(sun_shadow.at(p, 0)) : F(1.f);
        F distance = contact_length;
        if (light.kind != Light::Kind::directional) {
            const F squared = dot(offset, offset);
            distance = sqrt(squared);
            to_light = offset * (-1.f / max(distance, 1e-9f));
            strength = square(saturate(1.f - square(squared / square(light.range)))) / (squared + 0.01f);
            if (light.kind == Light::Kind::spot)
                strength *= ease((-dot(to_light, light.direction) - light.cos_angle) * light.edge_scale);
        }
        const M reached = strength > 0.f && dot(to_light, surface.normal) > 0.f;
        if (!any(reached)) return;
        if (light.casts_shadows != 0 && contact_length > 0)
            strength *= unblocked(surface, to_light, min(distance, contact_length));
        const Vec3 color =
            (light.mask >= 0 ? mask_color(light, offset) * light.color : to_lanes(light.color)) * strength;
        const Vec3 added = color * diffuse_term(model, surface.normal, to_light, surface.to_eye, finish.roughness);
        diffuse = select(reached, diffuse + added, diffuse);
        specular =
            select(reached,
                   specular + luminance(color) * specular_term(surface.normal, to_light, surface.to_eye, finish.power),
                   specular);
    }

    /// A spot projects its mask, a sun repeats it, and a point light has it on both halves of its sphere.
    DAUB_INLINE Vec3 mask_color(const Light& light, Vec3 offset) const {
        const Input& image = images[light.mask];
        Vec2 place{dot(offset, light.right), -dot(offset, light.up)};
        const F along = abs(dot(offset, light.direction));
        if (light.kind != Light::Kind::directional)
            place = place / max(light.kind == Light::Kind::spot ? along : along + length(offset), 1e-9f);
        Vec2 uv = place * 0.5f + 0.5f;
        if (light.kind == Light::Kind::directional) uv = {fract(uv.x), fract(uv.y)};
        return image.sample_rgb(image.footprint(uv * Float2{to_float(image.width), to_float(image.height)}));
    }

    /// Steps towards the light, looking for a surface just in front of the ray. Far blockers count less, so shadows
    /// fade.
    DAUB_INLINE F unblocked(const Surface& surface, Vec3 to_light, F reach) const {
        const F pixel = surface.depth / gbuffer.lens.focal.y;
        const Vec3 start = surface.position + surface.normal * (1.5f * pixel);
        const Input& depth = gbuffer.depth;
        const Lens& lens = gbuffer.lens;
        const Float2 last{to_float(min(depth.width - 1, 32767)), to_float(min(depth.height - 1, 32767))};
        // Many steps go through each part of the work together, since one step's operations all wait for each other.
        constexpr int batch = lane_count == 1 ? 1 : 16;
        F blocked = 0.f;
        for (int first = 0; first < contact_steps; first += batch) {
            const int count = min(batch, contact_steps - first);
            float shares[batch];
            for (int k = 0; k < batch; k += lane_count)
                store(shares, k, to_float(lane_numbers() + (first + k + 1)) / to_float(contact_steps + 1));
            I texels[batch];
            F depths[batch];
            F seen[batch];
            F inverses[batch];
            for (int k = 0; k < count; ++k) {
                depths[k] = -(start.z + to_light.z * (reach * shares[k]));
                inverses[k] = 1.f / max(depths[k], 1e-6f);
            }
            // As Lens::project does, an axis at a time.
            for (int k = 0; k < count; ++k) {
                const F y = lens.middle.y - (start.y + to_light.y * (reach * shares[k])) * inverses[k] * lens.focal.y;
                texels[k] = to_int(clamp(y, 0.f, last.y));
            }
            for (int k = 0; k < count; ++k) {
                const F x = lens.middle.x + (start.x + to_light.x * (reach * shares[k])) * inverses[k] * lens.focal.x;
                texels[k] = texels[k] * depth.row_stride + to_int(clamp(x, 0.f, last.x));
            }
            gather_nearby(depth.plane(0), texels, seen, count);
            F deepest = 0.f;
            for (int k = 0; k < count; ++k) deepest = max(depths[k] - seen[k], deepest);
            for (int k = 0; k < count && any(deepest > pixel); ++k) {
                const F behind = depths[k] - seen[k];
                const F solid = saturate(behind / pixel - 1.f) * saturate(2.f - behind * (2.5f / contact_length));
                blocked = max(blocked, solid * (1 - shares[k] * shares[k]));
            }
        }
        return 1.f - blocked;
    }
};
DAUB_PIXEL_KERNEL(GatherLight)

/// The lights of each pixel's cluster, from black for none through blue, green and red to white at `most`.
struct ShowClusters {
    Output out;
    Input depth;
    Array<const std::uint32_t> masks;
    ClusterGrid grid;
    float most;

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = depth.at(p, 0);
        const I own_slice = select(z < sky_depth, grid.slice_of(z), I(-1));
        F count = 0.f;
        for (int slice = 0; slice < ClusterGrid::slices; ++slice) {
            if (!any(own_slice == slice)) continue;
            const int first = grid.first_word(p.x / ClusterGrid::side, p.y / ClusterGrid::side, slice);
            int lights = 0;
            for (int word = 0; word < grid.words; ++word) lights += count_ones(masks[first + word]);
            count = select(own_slice == slice, F(to_float(lights)), count);
        }
        const F heat = 5.f * saturate(count / most);
        const F white = saturate(heat - 4.f);
        out.set(p, Vec3{saturate(heat - 2.f), saturate(2.5f - abs(heat - 2.5f) - 1.f) + white,
                        saturate(1.f - abs(heat - 1.f)) + white});
    }
};
DAUB_PIXEL_KERNEL(ShowClusters)

}  // namespace daub::kernels::inline DAUB_ISA
