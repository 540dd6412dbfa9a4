// DAUB_PANEL_KERNEL(Name) follows a kernel that works on a panel of 32 tokens in each task, with a token in each lane.
// Its operator()(int task, int lane) makes `Name::tokens_a_call` tokens from `lane` on. A launch has an item for
// each token of each task, so on a GPU a task is a warp.
#pragma once

#include "kernels/dialect/kernel.h"

#define DAUB_PANEL_KERNEL(Name) DAUB_DESCRIBE_KERNEL(Name, items) DAUB_PANEL_ENTRY(Name)

#if defined(__CUDACC__) && defined(DAUB_FAMILY)
#define DAUB_PANEL_ENTRY(Name)                                                                    \
    extern "C" __global__ void daub_##Name(const __grid_constant__ Name kernel, int count, int) { \
        const int item = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);                 \
        if (item < count) kernel(item / panel_tokens, item % panel_tokens);                       \
    }
#elif defined(DAUB_FAMILY)
#define DAUB_PANEL_ENTRY(Name) DAUB_CPU_ENTRY(Name, run_panels)
#else
#define DAUB_PANEL_ENTRY(Name)
#endif

namespace daub::kernels::inline DAUB_ISA {

inline constexpr int panel_tokens = 32;

template <class Kernel>
void run_panels(const void* arguments, int end, int begin, int /*channel*/, int /*first*/) {
    const Kernel kernel = *static_cast<const Kernel*>(arguments);
    for (int task = (begin + panel_tokens - 1) / panel_tokens; task * panel_tokens < end; ++task) {
        for (int lane = 0; lane < panel_tokens; lane += Kernel::tokens_a_call) kernel(task, lane);
    }
}

}  // namespace daub::kernels::inline DAUB_ISA
