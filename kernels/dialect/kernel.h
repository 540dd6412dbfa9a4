#pragma once

// A kernel is a struct of views and constants with a call operator, followed by one of these:
//
//   DAUB_PIXEL_KERNEL(Name)     operator()(Pixel), for each pixel of its first output
//   DAUB_CHANNEL_KERNEL(Name)   operator()(Pixel), for each pixel and channel of its first output
//   DAUB_ITEM_KERNEL(Name)      operator()(int), for irregular work in plain floats, in any order
//
// A kernel that tests its own constants may add `bool is_common_case(int channel) const`. The CPU then compiles a
// second row loop in which that is known to be true, and the tests fall away.
//
// A kernel whose operations wait for each other may add `static constexpr int in_step`, and do its work in
// `template <int count> void make(Pixel)`, which takes `count` neighbouring vectors through each operation together.
//
// Two more constants let the CPU leave out the parts of a frame that a matte does not reach. `is_local` says that the
// kernel reads only the columns that its launch declares, as those of kernels/fusable.h do. `keeps_zeros` says that it
// writes +0 wherever its one input is +0 as far as it reads.

#include "kernels/dialect/entry.h"
#include "kernels/dialect/textures.h"

#define DAUB_PIXEL_KERNEL(Name) DAUB_DESCRIBE_KERNEL(Name, pixels) DAUB_PIXEL_ENTRY(Name)
#define DAUB_CHANNEL_KERNEL(Name) DAUB_DESCRIBE_KERNEL(Name, channels) DAUB_PIXEL_ENTRY(Name)
#define DAUB_ITEM_KERNEL(Name) DAUB_DESCRIBE_KERNEL(Name, items) DAUB_ITEM_ENTRY(Name)

#define DAUB_DESCRIBE_KERNEL(Name, over) \
    constexpr KernelInfo kernel_info(const Name&) { return {#Name, Domain::over}; }

#if defined(__CUDACC__) && defined(DAUB_FAMILY)

#define DAUB_PIXEL_ENTRY(Name)                                                                           \
    extern "C" __global__ void daub_##Name(const __grid_constant__ Name kernel, int width, int height) { \
        const int x = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);                           \
        const int y = static_cast<int>(blockIdx.y * blockDim.y + threadIdx.y);                           \
        if (x < width && y < height) kernel(Pixel{x, y, static_cast<int>(blockIdx.z)});                  \
    }

#define DAUB_ITEM_ENTRY(Name)                                                                     \
    extern "C" __global__ void daub_##Name(const __grid_constant__ Name kernel, int count, int) { \
        const int item = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);                 \
        if (item < count) kernel(item);                                                           \
    }

#elif defined(DAUB_FAMILY)

namespace daub::kernels::inline DAUB_ISA {

// The kernel is copied so that the compiler knows no store changes it, and hoists its row addresses out of the loop.
template <class Kernel>
void run_row(const void* arguments, int end, int y, int channel, int first) {
    const Kernel kernel = *static_cast<const Kernel*>(arguments);
    int x = first;
    if constexpr (requires { Kernel::in_step; } && lane_count > 1) {
        constexpr int pixels = Kernel::in_step * lane_count;
        for (; x + pixels <= end; x += pixels) kernel.template make<Kernel::in_step>(Pixel{x, y, channel, true});
    }
    if constexpr (requires { kernel.is_common_case(channel); }) {
        if (kernel.is_common_case(channel)) {
            for (; x + lane_count <= end; x += lane_count) kernel(Pixel{x, y, channel, true});
        }
    }
    for (; x < end; x += lane_count) kernel(Pixel{x, y, channel});
}

template <class Kernel>
void run_items(const void* arguments, int end, int begin, int /*channel*/, int /*first*/) {
    const Kernel kernel = *static_cast<const Kernel*>(arguments);
    for (int item = begin; item < end; ++item) kernel(item);
}

}  // namespace daub::kernels::inline DAUB_ISA

#define DAUB_QUOTE_EXPANDED(word) #word
#define DAUB_QUOTE(word) DAUB_QUOTE_EXPANDED(word)

// Entries are constant data that the linker gathers, so no code of a missing instruction set runs at start-up.
#define DAUB_CPU_ENTRY(Name, function) DAUB_CPU_ENTRY_OF_BLOCKS(Name, function, 0)
#define DAUB_CPU_ENTRY_OF_BLOCKS(Name, function, threads)                                             \
    __attribute__((used, section("daub_kernels"),                                                     \
                   aligned(alignof(CpuEntry)))) DAUB_UNPADDED static constinit CpuEntry entry_##Name{ \
        #Name, DAUB_QUOTE(DAUB_FAMILY), DAUB_QUOTE(DAUB_ISA), &function<Name>, threads};

#ifdef __clang__
#define DAUB_UNPADDED __attribute__((no_sanitize("address")))
#else
#define DAUB_UNPADDED
#endif

#define DAUB_PIXEL_ENTRY(Name) DAUB_CPU_ENTRY(Name, run_row)
// Item kernels have no lanes, but gain from newer instructions, such as one for `floor`. AVX-512 runs AVX2's build.
#if defined(DAUB_SIMD) && (!defined(__AVX2__) || defined(__AVX512F__))
#define DAUB_ITEM_ENTRY(Name)
#else
#define DAUB_ITEM_ENTRY(Name) DAUB_CPU_ENTRY(Name, run_items)
#endif

#else

#define DAUB_PIXEL_ENTRY(Name)
#define DAUB_ITEM_ENTRY(Name)

#endif
