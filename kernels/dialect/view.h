#pragma once

#include "kernels/dialect/vectors.h"

namespace daub::kernels::inline DAUB_ISA {

inline constexpr float sky_depth = 1e9f;

/// A camera and the picture that it takes. View space has +X right and +Y up, and looks down -Z.
struct Lens {
    Matrix3 to_world;
    Matrix3 to_view;
    Float3 position;
    Float2 middle;  ///< pixels
    Float2 focal;

    /// The view-space point at depth 1 that a place in the picture shows.
    template <class T>
    DAUB_INLINE Vector3<T> ray(Vector2<T> place) const {
        return {(place.x - middle.x) * (1 / focal.x), (middle.y - place.y) * (1 / focal.y), -1.f};
    }

    /// Points behind the camera land far outside the picture.
    template <class T>
    DAUB_INLINE Vector2<T> project(Vector3<T> view) const {
        const T inverse = 1.f / max(-view.z, 1e-6f);
        return {middle.x + view.x * inverse * focal.x, middle.y - view.y * inverse * focal.y};
    }
};

}  // namespace daub::kernels::inline DAUB_ISA
