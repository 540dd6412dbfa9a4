#pragma once

#include "kernels/dialect/vectors.h"

namespace daub::kernels::inline DAUB_ISA {

/// How a plane moves in the picture: a map from each place to where it was in the frame before. Places are counted from
/// the middle in frame heights, so one map serves every size. All zeros is no movement.
struct Homography {
    Float3 x;     ///< x' = x + dot(this->x, {x, y, 1}), before the division
    Float3 y;     ///< likewise
    Float2 tilt;  ///< the divisor is 1 + dot(tilt, {x, y})

    /// Written as an offset, so that no movement gives exactly none.
    template <class T>
    DAUB_INLINE Vector2<T> offset(Vector2<T> place) const {
        const Vector3<T> point{place.x, place.y, 1.f};
        const T lean = dot(place, tilt);
        return (Vector2<T>{dot(point, x), dot(point, y)} - place * lean) / max(1.f + lean, 0.05f);
    }
};

struct Guess {
    Homography fit;
    float miss;  ///< typical of the samples that it explains
};

/// Converts between a texture's pixels and places counted from the middle in frame heights.
struct Canvas {
    Float2 middle;
    Float2 pixels_per_unit;

    template <class T>
    DAUB_INLINE Vector2<T> place(Vector2<T> pixel) const {
        return (pixel - middle) * Float2{1 / pixels_per_unit.x, 1 / pixels_per_unit.y};
    }
    template <class T>
    DAUB_INLINE Vector2<T> pixel(Vector2<T> place) const {
        return place * pixels_per_unit + middle;
    }
};

}  // namespace daub::kernels::inline DAUB_ISA
