#pragma once

#include "kernels/dialect/color.h"

namespace daub::kernels::inline DAUB_ISA {

// Every direction has length 1 and points away from the surface.

enum class DiffuseModel : int { lambert, oren_nayar, fakey };

DAUB_INLINE F oren_nayar(Vec3 normal, Vec3 to_light, Vec3 to_eye, F roughness) {
    const F lit = dot(to_light, normal);
    const F seen = dot(to_eye, normal);
    const F variance = roughness * roughness;
    // This is cos(phi) sin(alpha) tan(beta), without the angles.
    const F backscatter = max(dot(to_light, to_eye) - lit * seen, 0.f) / max(max(lit, seen), 1e-4f);
    return saturate(lit) *
           (1.f - 0.5f * variance / (variance + 0.33f) + 0.45f * variance / (variance + 0.09f) * backscatter);
}

DAUB_INLINE F diffuse_term(DiffuseModel model, Vec3 normal, Vec3 to_light, Vec3 to_eye, F roughness) {
    if (model == DiffuseModel::oren_nayar) return oren_nayar(normal, to_light, to_eye, roughness);
    const F lambert = saturate(dot(to_light, normal));
    if (model == DiffuseModel::lambert) return lambert;
    const F rim = saturate(1.f - dot(to_eye, normal) * 0.5f);
    return mix(lambert, 0.62f * (1.f - square(1.f - lambert * rim)), roughness);
}

/// Blinn-Phong, faded out towards the terminator.
DAUB_INLINE F specular_term(Vec3 normal, Vec3 to_light, Vec3 to_eye, F power) {
    return pow(saturate(dot(normal, normalize(to_light + to_eye))), power) * saturate(dot(normal, to_light));
}

struct ThreadLight {
    F diffuse;
    F specular;
};

/// Insomniac's terms for a thread along `grain`. They need no normal, so they light both sides.
DAUB_INLINE ThreadLight light_thread(Vec3 grain, Vec3 to_light, Vec3 to_eye, float power) {
    const F light_along = dot(to_light, grain);
    const F eye_along = dot(to_eye, grain);
    const F diffuse = sqrt(saturate(1.f - square(light_along)));
    return {diffuse, pow(saturate(diffuse * sqrt(saturate(1.f - square(eye_along))) - light_along * eye_along), power)};
}

/// The two directional lights that Insomniac's characters have, in view space.
struct LightPair {
    Float3 directions[2];
    Float3 colors[2];
    Float3 ambient;
};

}  // namespace daub::kernels::inline DAUB_ISA
