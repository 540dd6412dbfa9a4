#pragma once

#include "kernels/dialect/random.h"
#include "kernels/lighting/light.h"

namespace daub::kernels::inline DAUB_ISA {

/// In view space.
struct Decal {
    Float3 middle;
    Matrix3 axes;   ///< right, up, and out of the surface
    Float3 to_box;  ///< 1 over half its size
    Float3 color;   ///< display-encoded
    float opacity;
    float least_facing;
    float bump;
    int image;  ///< -1 for a splat
    int normals;
    int on_moving;
    std::uint32_t seed;
};

enum class DecalTarget : int { picture, albedo, normal };

/// Each tile has a list of the decals that may cover it: `lists[tile]` to `lists[tile + 1]` are its places in `lists`.
struct ApplyDecals {
    static constexpr int tile_side = 32;

    Output out;
    GBuffer gbuffer;
    Input in;
    Input albedo;
    Input moving;
    Input images[most_images];
    Input alphas[most_images];
    Array<const Decal> decals;
    Array<const int> lists;
    int tiles_across;
    DecalTarget target;

    DAUB_INLINE void operator()(Pixel p) const {
        const int tile = p.y / tile_side * tiles_across + p.x / tile_side;
        Vec3 value = in.rgb(p);
        for (int at = lists[tile]; at < lists[tile + 1]; ++at) value = apply(decals[lists[at]], p, value);
        out.set(p, value);
    }

    DAUB_INLINE static Footprint tap(const Input& image, Vec3 box) {
        return image.footprint(
            Vec2{(box.x + 1.f) * (0.5f * to_float(image.width)), (1.f - box.y) * (0.5f * to_float(image.height))});
    }

    /// How thick a puddle with drops around it is; below 0 outside.
    DAUB_INLINE static F splat(Vec2 at, std::uint32_t seed) {
        const F reach = length(at);
        const F lobes = value_noise(seed, normalize(at) * 2.6f + 9.f);
        const F drops = value_noise(seed + 1, at * 7.f + 9.f);
        return max(0.32f + 0.42f * lobes * lobes + 0.1f * drops - reach,
                   (drops - 0.62f - 0.38f * reach * reach) * 0.5f);
    }

    DAUB_INLINE Vec3 apply(const Decal& decal, Pixel p, Vec3 value) const {
        const Vec3 box =
            decal.axes * (gbuffer.lens.ray(p.center()) * gbuffer.depth_at(p) - decal.middle) * decal.to_box;
        const M inside = max(max(abs(box.x), abs(box.y)), abs(box.z)) < 1.f;
        if (!any(inside)) return value;
        const Vec2 at = select(inside, Vec2{box.x, box.y}, Vec2{0.f, 0.f});
        const Vec3 normal = gbuffer.at(p).normal;
        F cover = decal.opacity * saturate((dot(normal, decal.axes.z) - decal.least_facing) * 16.f) *
                  saturate((1.f - abs(box.z)) * 8.f);
        if (moving && decal.on_moving == 0) cover *= saturate(1.f - 2.f * moving.at(p, 0));
        const int shape = decal.image >= 0 ? decal.image : decal.normals;
        if (shape < 0) cover *= saturate(splat(at, decal.seed) * 60.f);
        if (shape >= 0 && alphas[shape]) cover *= saturate(alphas[shape].sample(tap(alphas[shape], box)));
        return select(
            inside && cover > 0.f,
            target == DecalTarget::normal ? bumped(decal, box, at, value, cover) : painted(decal, p, box, value, cover),
            value);
    }

    DAUB_INLINE Vec3 painted(const Decal& decal, Pixel p, Vec3 box, Vec3 value, F cover) const {
        const Input& image = images[max(decal.image, 0)];
        const Vec3 paint = decal.image >= 0 ? image.sample_rgb(tap(image, box)) * decal.color : to_lanes(decal.color);
        if (target == DecalTarget::albedo) return mix(value, to_linear(paint), cover);
        if (!albedo) return mix(value, paint, cover);
        // The picture over the albedo is the light that falls there.
        const F light = min(luminance(to_linear(in.rgb(p))) / max(luminance(albedo.rgb(p)), 0.01f), 4.f);
        return mix(value, to_display(to_linear(paint) * light), cover);
    }

    DAUB_INLINE Vec3 bumped(const Decal& decal, Vec3 box, Vec2 at, Vec3 normal, F cover) const {
        Vec2 slope;
        if (decal.normals >= 0) {
            const Vec3 stored = images[decal.normals].sample_rgb(tap(images[decal.normals], box)) * 2.f - 1.f;
            slope = Vec2{stored.x, stored.y} / max(stored.z, 0.1f);
        } else {
            constexpr float step = 0.02f;
            const F here = min(splat(at, decal.seed), 0.06f);
            slope = Vec2{here - min(splat(at + Float2{step, 0}, decal.seed), 0.06f),
                         here - min(splat(at + Float2{0, step}, decal.seed), 0.06f)} /
                    step;
        }
        const Vec3 lean = gbuffer.lens.to_world * (decal.axes.x * slope.x + decal.axes.y * slope.y);
        return normalize(normal + lean * (cover * decal.bump));
    }
};
DAUB_PIXEL_KERNEL(ApplyDecals)

}  // namespace daub::kernels::inline DAUB_ISA
