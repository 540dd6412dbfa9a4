#pragma once

#include "kernels/dialect/random.h"

namespace daub::kernels::inline DAUB_ISA {

/// From 0 to 1, with one random value at each whole place.
template <class T>
DAUB_INLINE T solid_noise(std::uint32_t seed, Vector3<T> at) {
    const Vector2<T> flat{clamp(at.x, -1e9f, 1e9f), clamp(at.y, -1e9f, 1e9f)};
    const T layer = floor(clamp(at.z, -1e9f, 1e9f));
    return mix(value_noise(hash(seed, to_int(layer)), flat), value_noise(hash(seed, to_int(layer) + 1), flat),
               ease(at.z - layer));
}

}  // namespace daub::kernels::inline DAUB_ISA
