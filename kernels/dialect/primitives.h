#pragma once

// The correctly rounded operations on single numbers. Included through lanes.h.

#include <math.h>  // NOLINT(modernize-deprecated-headers): nvcc declares its device versions here

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace daub::kernels::inline DAUB_ISA {

template <class To, class From>
DAUB_INLINE To reinterpret_bits(From from) {
    To to;
    memcpy(&to, &from, sizeof to);
    return to;
}

// These return the second argument for a NaN or a tie, as x86 does; fminf would differ between devices.
DAUB_INLINE float min(float a, float b) { return a < b ? a : b; }
DAUB_INLINE float max(float a, float b) { return a > b ? a : b; }
DAUB_INLINE int min(int a, int b) { return a < b ? a : b; }
DAUB_INLINE int max(int a, int b) { return a > b ? a : b; }

DAUB_INLINE float abs(float x) { return fabsf(x); }
DAUB_INLINE int abs(int x) { return x < 0 ? -x : x; }
DAUB_INLINE float sqrt(float x) { return sqrtf(x); }
DAUB_INLINE float floor(float x) { return floorf(x); }
/// To the nearest whole number; ties go to the even one.
DAUB_INLINE float round(float x) { return rintf(x); }

/// Towards zero. Clamp first: devices disagree on what does not fit.
DAUB_INLINE int to_int(float x) { return static_cast<int>(x); }
DAUB_INLINE float to_float(int x) { return static_cast<float>(x); }
DAUB_INLINE int bits_of(float x) { return reinterpret_bits<int>(x); }
DAUB_INLINE float from_bits(int x) { return reinterpret_bits<float>(x); }
DAUB_INLINE std::uint32_t as_unsigned(int x) { return static_cast<std::uint32_t>(x); }
DAUB_INLINE int as_signed(std::uint32_t x) { return static_cast<int>(x); }

DAUB_INLINE float select(bool condition, float yes, float no) { return condition ? yes : no; }
DAUB_INLINE int select(bool condition, int yes, int no) { return condition ? yes : no; }

/// For skipping work. What is skipped must not change any lane, since devices differ in how many lanes they have.
DAUB_INLINE bool any(bool condition) { return condition; }

}  // namespace daub::kernels::inline DAUB_ISA
