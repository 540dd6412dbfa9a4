// a x b + c, rounded once. IEEE 754 defines the result, so it is the same with and without the instruction.
#pragma once

#include "kernels/dialect/lanes.h"

namespace daub::kernels::inline DAUB_ISA {

DAUB_INLINE float fma(float a, float b, float c) { return fmaf(a, b, c); }

#if defined(DAUB_SIMD) && (defined(__FMA__) || defined(__aarch64__))

DAUB_INLINE F fma(F a, F b, F c) { return hn::MulAdd(a.raw, b.raw, c.raw); }

#elif defined(DAUB_SIMD)

/// SSE4 has no such instruction. A product of floats is exact as a double, so only the sum is rounded twice, and that
/// matters only if the first rounding lands halfway between two floats. Those rare lanes take the C library's way.
DAUB_INLINE F fma(F a, F b, F c) {
    const auto sum = [](__m128 x, __m128 y, __m128 z) {
        return _mm_add_pd(_mm_mul_pd(_mm_cvtps_pd(x), _mm_cvtps_pd(y)), _mm_cvtps_pd(z));
    };
    const auto upper = [](F value) { return _mm_movehl_ps(value.raw.raw, value.raw.raw); };
    const __m128d low = sum(a.raw.raw, b.raw.raw, c.raw.raw);
    const __m128d high = sum(upper(a), upper(b), upper(c));
    const F result = F::Raw{_mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high))};

    constexpr int dropped_bits = (1 << 29) - 1;
    constexpr int halfway = 1 << 28;
    constexpr float smallest_normal = 1.17549435e-38f;
    const F low_words = F::Raw{_mm_shuffle_ps(_mm_castpd_ps(low), _mm_castpd_ps(high), _MM_SHUFFLE(2, 0, 2, 0))};
    const F high_words = F::Raw{_mm_shuffle_ps(_mm_castpd_ps(low), _mm_castpd_ps(high), _MM_SHUFFLE(3, 1, 3, 1))};
    // Below the normal floats, more bits are dropped.
    const M tiny = abs(result) <= smallest_normal && (bits_of(high_words) << 1) != 0;
    if (HWY_LIKELY(!any((bits_of(low_words) & dropped_bits) == halfway || tiny))) return result;

    float lanes[3][lane_count];
    store(lanes[0], 0, a);
    store(lanes[1], 0, b);
    store(lanes[2], 0, c);
    for (int lane = 0; lane < lane_count; ++lane) lanes[0][lane] = fmaf(lanes[0][lane], lanes[1][lane], lanes[2][lane]);
    return load(lanes[0], 0);
}

#endif

}  // namespace daub::kernels::inline DAUB_ISA
