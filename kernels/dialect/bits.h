#pragma once

#include "kernels/dialect/lanes.h"

namespace daub::kernels::inline DAUB_ISA {

DAUB_INLINE int count_ones(std::uint32_t bits) {
    bits -= (bits >> 1) & 0x55555555U;
    bits = (bits & 0x33333333U) + ((bits >> 2) & 0x33333333U);
    return as_signed((((bits + (bits >> 4)) & 0x0f0f0f0fU) * 0x01010101U) >> 24);
}

/// `bits` must not be 0.
DAUB_INLINE int lowest_one(std::uint32_t bits) {
#ifdef __CUDA_ARCH__
    return __ffs(as_signed(bits)) - 1;
#else
    return __builtin_ctz(bits);
#endif
}

DAUB_INLINE int lowest_one(std::uint64_t bits) {
#ifdef __CUDA_ARCH__
    const auto low = static_cast<std::uint32_t>(bits);
    return low != 0 ? lowest_one(low) : 32 + lowest_one(static_cast<std::uint32_t>(bits >> 32));
#else
    return __builtin_ctzll(bits);
#endif
}

/// Reads a value that others may be raising.
DAUB_INLINE std::uint32_t peek(const std::uint32_t& shared) {
#ifdef __CUDA_ARCH__
    return *static_cast<const volatile std::uint32_t*>(&shared);
#else
    return __atomic_load_n(&shared, __ATOMIC_RELAXED);
#endif
}

/// Whatever the order of the callers, the largest value stays.
DAUB_INLINE void raise_to(std::uint32_t& shared, std::uint32_t value) {
#ifdef __CUDA_ARCH__
    atomicMax(&shared, value);
#else
    std::uint32_t seen = __atomic_load_n(&shared, __ATOMIC_RELAXED);
    while (seen < value &&
           !__atomic_compare_exchange_n(&shared, &seen, value, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
    }
#endif
}

}  // namespace daub::kernels::inline DAUB_ISA
