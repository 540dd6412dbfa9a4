#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/surface.h"
#include "kernels/lighting/models.h"

namespace daub::kernels::inline DAUB_ISA {

/// Penner's table of the light that scatters around a ring of skin. Across it, the cosine of the light goes from -1
/// to 1. Down it, the square root of the curvature goes from 0 to 1 over the profile's millimetre.
struct IntegrateSkin {
    static constexpr int steps = 96;

    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        // The six Gaussians of d'Eon and Luebke: a variance in square millimetres, and a weight for each channel.
        constexpr float profile[6][4]{{0.0064f, 0.233f, 0.455f, 0.649f}, {0.0484f, 0.1f, 0.336f, 0.344f},
                                      {0.187f, 0.118f, 0.198f, 0},       {0.567f, 0.113f, 0.007f, 0.007f},
                                      {1.99f, 0.358f, 0.004f, 0},        {7.41f, 0.078f, 0, 0}};
        const F cosine = min(to_float(p.column()) * (2 / to_float(out.width - 1)) - 1.f, 1.f);
        const F sine = sqrt(saturate(1.f - cosine * cosine));
        const float radius = 1 / max(square(to_float(p.y) / to_float(out.height - 1)), 1e-3f);
        Vec3 sum{0.f, 0.f, 0.f};
        Float3 total{0, 0, 0};
        for (int step = 0; step < steps; ++step) {
            // From -pi to pi, both signs at once, in steps that are finest where the profile is narrow.
            const float t = (to_float(step) + 0.5f) / steps;
            const float turns = 0.5f * t * t * t;
            const float chord = 2 * radius * sin_turns(turns / 2);
            Float3 weight{0, 0, 0};
            DAUB_UNROLL
            for (const auto& [variance, red, green, blue] : profile)
                weight = weight + Float3{red, green, blue} *
                                      (exp(max(-chord * chord / (2 * variance), -40.f)) / variance * t * t);
            const F ahead = cosine * cos_turns(turns);
            const F aside = sine * sin_turns(turns);
            sum = sum + weight * (max(ahead - aside, 0.f) + max(ahead + aside, 0.f));
            total = total + weight * 2.f;
        }
        out.set(p, sum / total);
    }
};
DAUB_PIXEL_KERNEL(IntegrateSkin)

/// How fast the normal turns along the surface, in radians a unit of length. A step across a silhouette counts for
/// little.
struct Curvature {
    static constexpr bool is_local = true;

    Output out;
    GBuffer gbuffer;

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = gbuffer.depth_at(p);
        const Vec3 here = gbuffer.lens.ray(p.center()) * z;
        const Vec3 normal = normalize(gbuffer.normal.rgb(p));
        F sum = 0.f;
        F weights = 1e-30f;
        for (int side = 0; side < 4; ++side) {
            const int dx = side < 2 ? 2 * side - 1 : 0;
            const int dy = side < 2 ? 0 : 2 * side - 5;
            const F other = clamp(gbuffer.depth.near(p, dx, dy), 1e-6f, sky_depth);
            const F distance = length(gbuffer.lens.ray(p.center() + Float2{to_float(dx), to_float(dy)}) * other - here);
            const F weight = square(z / distance);
            sum += weight * length(normalize(gbuffer.normal.rgb_near(p, dx, dy)) - normal) / distance;
            weights += weight;
        }
        out.set(p, select(z < sky_depth, clamp(sum / weights, 0.f, 1e9f), F(0.f)));
    }
};
DAUB_PIXEL_KERNEL(Curvature)

struct ShadeSkin {
    Output out;
    GBuffer gbuffer;
    Input in;
    Input matte;
    Input base;  ///< linear
    Input curvature;
    Input table;
    LightPair lights;
    Float3 tint;
    float base_share;
    float scatter;
    float specular;
    float power;

    DAUB_INLINE void operator()(Pixel p) const {
        const F cover = select(gbuffer.depth_at(p) < sky_depth, saturate(matte.at(p, 0)), F(0.f));
        if (!any(cover > 0.f)) return out.set(p, in.rgb(p));
        const Surface surface = gbuffer.at(p);
        const F row = sqrt(saturate(curvature.at(p, 0) * scatter)) * to_float(table.height - 1) + 0.5f;
        Vec3 light = to_lanes(lights.ambient);
        Vec3 shine{0.f, 0.f, 0.f};
        for (int i = 0; i < 2; ++i) {
            const F column =
                (dot(surface.normal, lights.directions[i]) + 1.f) * (0.5f * to_float(table.width - 1)) + 0.5f;
            light = light + table.sample_rgb(table.footprint({column, row})) * lights.colors[i];
            shine = shine + lights.colors[i] *
                                specular_term(surface.normal, to_lanes(lights.directions[i]), surface.to_eye, power);
        }
        const Vec3 color = mix(Vec3{1.f, 1.f, 1.f}, base.rgb(p), base_share) * tint * light + shine * specular;
        out.set(p, select(cover > 0.f, mix(in.rgb(p), to_display(color), cover), in.rgb(p)));
    }
};
DAUB_PIXEL_KERNEL(ShadeSkin)

}  // namespace daub::kernels::inline DAUB_ISA
