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

}  // namespace daub::kernels::inline DAUB_ISA
