#pragma once

#include "kernels/lighting/models.h"
#include "kernels/materials/solid_noise.h"

namespace daub::kernels::inline DAUB_ISA {

/// What both kinds of fur share. Directions are in view space.
struct Coat {
    LightPair lights;
    Float3 tint;
    Float3 comb;
    Float3 wind;
    float length;
    float density;  ///< hairs in a unit of length
    float inertia;
    float sheen;
    float gust;  ///< how far the gusts have travelled
    int shells;
    std::uint32_t seed;

    /// How far a hair's tip leans, in lengths.
    template <class T>
    DAUB_INLINE Vector3<T> bend(Vector3<T> anchor, Vector3<T> lag) const {
        const T gusting = 0.25f + 1.5f * solid_noise(seed + 1, anchor * (0.25f / length) + gust);
        const Vector3<T> force = wind * gusting + comb + lag * inertia;
        return force / max(kernels::length(force) * 0.8f, 1.f);
    }

    /// What the light makes of the hairs' colour, which has been lit once already and so is only modulated.
    DAUB_INLINE Vec3 shade(Vec3 color, Vec3 normal, Vec3 hair, Vec3 to_eye) const {
        Vec3 lit = color * 0.8f;
        for (int i = 0; i < 2; ++i) {
            const ThreadLight thread = light_thread(hair, to_lanes(lights.directions[i]), to_eye, 40);
            const F front = saturate(dot(normal, lights.directions[i]) + 0.3f);
            lit = lit + lights.colors[i] *
                            (color * (0.3f * thread.diffuse) + (color * 0.6f + 0.25f) * (sheen * thread.specular)) *
                            front;
        }
        return lit * tint;
    }

    /// Of the fur at a point, from 0 to 1: hairs, in tufts.
    DAUB_INLINE F height(Vec3 anchor) const {
        return saturate(solid_noise(seed, anchor * density) * 1.7f - 0.3f) *
               (0.6f + 0.4f * solid_noise(seed + 2, anchor * (density * 0.22f)));
    }

    /// Less light reaches the roots.
    DAUB_INLINE static float light_at(float share) { return 0.5f + 0.75f * share; }
    DAUB_INLINE F cover(F hair, float share) const {
        return saturate((hair - share) * 7.f) * min(14 / to_float(shells), 1.f);
    }
};

}  // namespace daub::kernels::inline DAUB_ISA
