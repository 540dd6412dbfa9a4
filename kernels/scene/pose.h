#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/mesh.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

struct PoseVertices {
    Array<const Vertex> vertices;
    Array<const Affine> bones;
    Array<const Affine> previous_bones;
    Array<Posed> out;

    DAUB_INLINE void operator()(int index) const {
        const Vertex& vertex = vertices[index];
        Posed posed{};
        DAUB_UNROLL
        for (int i = 0; i < 4; ++i) {
            const float weight = vertex.weights[i];
            if (weight == 0) continue;
            const Affine& bone = bones[vertex.bones[i]];
            // The cofactors keep normals upright under any scale.
            const Matrix3& m = bone.linear;
            const Matrix3 turn{cross(m.y, m.z), cross(m.z, m.x), cross(m.x, m.y)};
            const float signed_weight = dot(m.x, turn.x) < 0 ? -weight : weight;
            posed = {posed.position + bone * vertex.position * weight,
                     posed.normal + turn * vertex.normal * signed_weight,
                     posed.outward + turn * vertex.outward * signed_weight,
                     posed.previous + previous_bones[vertex.bones[i]] * vertex.position * weight};
        }
        out[index] = {posed.position, normalize(posed.normal), normalize(posed.outward), posed.previous};
    }
};
DAUB_ITEM_KERNEL(PoseVertices)

/// Pushes vertices outwards by a number of pixels, however far they are.
struct InflateVertices {
    Array<const Posed> in;
    Array<Posed> out;
    Lens lens;
    float pixels;

    DAUB_INLINE void operator()(int index) const {
        Posed posed = in[index];
        const float depth = max(dot(lens.position - posed.position, lens.to_view.z), 0.f);
        posed.position = posed.position + posed.outward * (pixels * depth / lens.focal.y);
        out[index] = posed;
    }
};
DAUB_ITEM_KERNEL(InflateVertices)

}  // namespace daub::kernels::inline DAUB_ISA
