#pragma once

#include "kernels/dialect/lanes.h"

namespace daub::kernels::inline DAUB_ISA {

/// Stores a value and returns the one before, as one step.
DAUB_INLINE std::uint32_t exchange(std::uint32_t& shared, std::uint32_t value) {
#ifdef __CUDA_ARCH__
    return atomicExch(&shared, value);
#else
    return __atomic_exchange_n(&shared, value, __ATOMIC_RELAXED);
#endif
}

/// Adds to a value and returns the one before, as one step.
DAUB_INLINE int add_to(int& shared, int value) {
#ifdef __CUDA_ARCH__
    return atomicAdd(&shared, value);
#else
    return __atomic_fetch_add(&shared, value, __ATOMIC_RELAXED);
#endif
}

/// Like `raise_to`, for a value that only its own block uses.
DAUB_INLINE void raise_in_block(std::uint64_t& shared, std::uint64_t value) {
#ifdef __CUDA_ARCH__
    atomicMax(reinterpret_cast<unsigned long long*>(&shared), value);
#else
    shared = value > shared ? value : shared;
#endif
}

}  // namespace daub::kernels::inline DAUB_ISA
