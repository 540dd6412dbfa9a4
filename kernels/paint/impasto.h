#pragma once

#include "kernels/dialect/vectors.h"

namespace daub::kernels::inline DAUB_ISA {

/// Three lights on thick paint, in image space.
struct Impasto {
    Float3 normal_scales;
    Float3 directions[3];
    Float3 colors[3];

    DAUB_INLINE Vec3 light(Vec3 normal) const {
        const Vec3 scaled = normalize(normal * normal_scales);
        Vec3 sum = colors[0] * saturate(dot(scaled, directions[0]));
        for (int i = 1; i < 3; ++i) sum = sum + colors[i] * saturate(dot(scaled, directions[i]));
        return sum;
    }
};

}  // namespace daub::kernels::inline DAUB_ISA
