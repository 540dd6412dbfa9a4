#pragma once

// Maths from correctly rounded operations alone, so that it gives the same bits everywhere. T is F or float.

#include "kernels/dialect/lanes.h"

namespace daub::kernels::inline DAUB_ISA {

inline constexpr float pi = 3.14159265358979f;
inline constexpr float two_pi = 6.28318530717959f;

template <class T>
using Same = std::type_identity_t<T>;

/// A NaN becomes `low`.
template <class T>
DAUB_INLINE T clamp(T x, Same<T> low, Same<T> high) {
    return min(max(x, low), high);
}

template <class T>
DAUB_INLINE T saturate(T x) {
    return clamp(x, 0.f, 1.f);
}

template <class T, class Share>
DAUB_INLINE auto mix(T a, T b, Share share) {
    return a + (b - a) * share;
}

template <class T>
DAUB_INLINE T fract(T x) {
    return x - floor(x);
}

template <class T>
DAUB_INLINE T square(T x) {
    return x * x;
}

/// An S curve from 0 to 1 as x goes from 0 to 1.
template <class T>
DAUB_INLINE T ease(T x) {
    const T t = saturate(x);
    return t * t * (3.f - 2.f * t);
}

template <class Edge, class T>
DAUB_INLINE T smoothstep(Edge from, Edge to, T x) {
    return ease((x - from) * (1.f / (to - from)));
}

/// Relative error under 3e-7. The argument is clamped to what gives a normal float.
template <class T>
DAUB_INLINE T exp2(T x) {
    const T limited = clamp(x, -125.f, 127.f);
    const T whole = round(limited);
    const T r = (limited - whole) * 0.693147181f;
    const T series = 1.f + r * (1.f + r * (0.5f + r * (1.f / 6 + r * (1.f / 24 + r * (1.f / 120 + r * (1.f / 720))))));
    return series * from_bits((to_int(whole) + 127) << 23);
}

/// For x > 0; smaller arguments count as the smallest normal float.
template <class T>
DAUB_INLINE T log2(T x) {
    constexpr int sqrt_half = 0x3f3504f3;
    const auto bits = bits_of(max(x, 1.17549435e-38f)) - sqrt_half;
    const T mantissa = from_bits((bits & 0x007fffff) + sqrt_half);
    const T s = (mantissa - 1.f) / (mantissa + 1.f);
    const T z = s * s;
    return to_float(bits >> 23) +
           s * 2.88539008f * (1.f + z * (1.f / 3 + z * (1.f / 5 + z * (1.f / 7 + z * (1.f / 9)))));
}

template <class T>
DAUB_INLINE T exp(T x) {
    return exp2(x * 1.44269504f);
}

/// 0 for x <= 0.
template <class T>
DAUB_INLINE T pow(T x, Same<T> power) {
    return select(x > 0.f, exp2(log2(x) * power), T(0.f));
}

/// The sine of an angle given in whole turns, which can be reduced exactly.
template <class T>
DAUB_INLINE T sin_turns(T turns) {
    const T wrapped = turns - round(turns);
    const T r = max(min(wrapped, 0.5f - wrapped), -0.5f - wrapped) * two_pi;
    const T z = r * r;
    return r * (1.f - z * (1.f / 6 - z * (1.f / 120 - z * (1.f / 5040 - z * (1.f / 362880 - z * (1.f / 39916800))))));
}

template <class T>
DAUB_INLINE T cos_turns(T turns) {
    return sin_turns(0.25f - abs(turns - round(turns)));
}

template <class T>
DAUB_INLINE T sin(T radians) {
    return sin_turns(radians * (1.f / two_pi));
}

template <class T>
DAUB_INLINE T cos(T radians) {
    return cos_turns(radians * (1.f / two_pi));
}

}  // namespace daub::kernels::inline DAUB_ISA
