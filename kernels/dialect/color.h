#pragma once

#include "kernels/dialect/vectors.h"

namespace daub::kernels::inline DAUB_ISA {

/// Spore's weights.
template <class T>
DAUB_INLINE T luminance(Vector3<T> rgb) {
    return dot(rgb, Float3{0.23f, 0.66f, 0.11f});
}

template <class T>
DAUB_INLINE T brightest(Vector3<T> rgb) {
    return max(max(rgb.x, rgb.y), rgb.z);
}

/// The sRGB curve, carried on above 1 and below 0.
template <class T>
DAUB_INLINE T to_display(T light) {
    return select(light <= 0.0031308f, light * 12.92f, pow(light, 1 / 2.4f) * 1.055f - 0.055f);
}

template <class T>
DAUB_INLINE T to_linear(T value) {
    return select(value <= 0.04045f, value * (1 / 12.92f), pow((value + 0.055f) * (1 / 1.055f), 2.4f));
}

DAUB_INLINE Vec3 to_display(Vec3 rgb) { return {to_display(rgb.x), to_display(rgb.y), to_display(rgb.z)}; }
DAUB_INLINE Vec3 to_linear(Vec3 rgb) { return {to_linear(rgb.x), to_linear(rgb.y), to_linear(rgb.z)}; }

}  // namespace daub::kernels::inline DAUB_ISA
