#pragma once

// DAUB_SPAN_KERNEL(Name) follows a kernel that loops over pixels itself, in operator()(int x, int y, int count).
// The CPU gives it a row of its first output, or a part of one, at a time, and a GPU thread one pixel.

#include "kernels/dialect/kernel.h"

#define DAUB_SPAN_KERNEL(Name) DAUB_DESCRIBE_KERNEL(Name, pixels) DAUB_SPAN_ENTRY(Name)

#if defined(__CUDACC__) && defined(DAUB_FAMILY)

#define DAUB_SPAN_ENTRY(Name)                                                                            \
    extern "C" __global__ void daub_##Name(const __grid_constant__ Name kernel, int width, int height) { \
        const int x = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);                           \
        const int y = static_cast<int>(blockIdx.y * blockDim.y + threadIdx.y);                           \
        if (x < width && y < height) kernel(x, y, 1);                                                    \
    }

#elif defined(DAUB_FAMILY)

#define DAUB_SPAN_ENTRY(Name) DAUB_CPU_ENTRY(Name, run_span)

#else

#define DAUB_SPAN_ENTRY(Name)

#endif

namespace daub::kernels::inline DAUB_ISA {

/// The most pixels that are worth taking through one step before the next.
#ifdef __CUDACC__
inline constexpr int widest_span = 1;
#else
inline constexpr int widest_span = 256;
#endif

template <class Kernel>
void run_span(const void* arguments, int end, int y, int /*channel*/, int first) {
    (*static_cast<const Kernel*>(arguments))(first, y, end - first);
}

}  // namespace daub::kernels::inline DAUB_ISA
