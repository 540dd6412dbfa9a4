#pragma once

#include "kernels/dialect/vectors.h"

namespace daub::kernels::inline DAUB_ISA {

struct Affine {
    Matrix3 linear;
    Float3 shift;

    DAUB_INLINE Float3 operator*(Float3 point) const { return linear * point + shift; }
};

/// At rest. One that is not skinned has all its weight on one bone, its node's.
struct Vertex {
    Float3 position;
    Float3 normal;
    Float3 outward;  ///< the same for all vertices in one place, so that a swollen mesh stays closed
    Float2 uv;
    float uv_scale;  ///< the length that 1 in UV spans; 0 if there are no UVs
    int bones[4];
    float weights[4];
};

struct Triangle {
    int corners[3];
    int node;
};

/// A vertex in the world.
struct Posed {
    Float3 position;
    Float3 normal;
    Float3 outward;
    Float3 previous;  ///< its position a frame earlier
};

}  // namespace daub::kernels::inline DAUB_ISA
