#pragma once

// Random numbers are hashes of where and when, so they do not depend on the order of work. T is U or uint32_t.

#include "kernels/dialect/vectors.h"

namespace daub::kernels::inline DAUB_ISA {

/// A bijection in which each input bit flips about half of the output. The constants are Chris Wellons's lowbias32.
template <class T>
DAUB_INLINE T hash(T x) {
    x = (x ^ (x >> 16)) * 0x7feb352dU;
    x = (x ^ (x >> 15)) * 0x846ca68bU;
    return x ^ (x >> 16);
}

/// The next of a series of seeds: `hash(hash(seed, y), x)`.
template <class Seed, class Index>
DAUB_INLINE auto hash(Seed seed, Index index) {
    return hash(seed ^ (as_unsigned(index) * 0x9e3779b9U));
}

/// From 0 up to, but not including, 1.
template <class T>
DAUB_INLINE auto uniform(T bits) {
    return to_float(as_signed(bits >> 8)) * (1.f / 16777216);
}

/// One of four coarse random numbers in a hash, from 0 to 1.
template <class T>
DAUB_INLINE auto uniform_byte(T bits, int which) {
    return to_float(as_signed((bits >> (8 * which)) & 255U)) * (1.f / 255);
}

/// Smooth noise from 0 to 1 with one random value at each whole number. |x| must be below 2^31.
template <class Seed, class T>
DAUB_INLINE T value_noise(Seed seed, T x) {
    const T cell = floor(x);
    return mix(uniform(hash(seed, to_int(cell))), uniform(hash(seed, to_int(cell) + 1)), ease(x - cell));
}

template <class Seed, class T>
DAUB_INLINE T value_noise(Seed seed, Vector2<T> at) {
    const T row = floor(at.y);
    const T above = value_noise(hash(seed, to_int(row)), at.x);
    return mix(above, value_noise(hash(seed, to_int(row) + 1), at.x), ease(at.y - row));
}

}  // namespace daub::kernels::inline DAUB_ISA
