// The GPU launch that runs a list of fusable kernels. The build puts the kernels' headers before this file.

#include "kernels/dialect/fused_run.h"
#include "kernels/fusable.h"

namespace daub::kernels {
namespace {

#define DAUB_NAME_KIND(Name) Name,
enum class Kind { DAUB_FUSABLE_KERNELS(DAUB_NAME_KIND) };

template <class Kernel>
constexpr Domain domain_of = kernel_info(Kernel{}).domain;

/// A block's pixels of one step. Its threads take them in reading order, so that no lane idles at the end of a row.
struct alignas(16) Region {
    int left, top, width, bottom;
    int inverse_width;  ///< in 65536ths, rounded up, which divides a thread's number exactly
    int rows_a_turn, columns_a_turn;
    int layers;
};

__device__ __forceinline__ Region region_of(const FusedRun::Step& step) {
    const int column = static_cast<int>(blockIdx.x), row = static_cast<int>(blockIdx.y);
    const int left = step.columns.first(column);
    const int width = step.columns.last(column) + 1 - left;
    return {.left = left,
            .top = step.rows.first(row),
            .width = width,
            .bottom = step.rows.last(row),
            .inverse_width = 65535 / width + 1,
            .rows_a_turn = FusedRun::threads / width,
            .columns_a_turn = FusedRun::threads % width,
            .layers = step.layers};
}

template <bool is_large, class Kernel>
__device__ __forceinline__ void run_pixels(const Kernel& kernel, const Region& region, int x, int y) {
#pragma unroll 1
    while (y <= region.bottom) {
        // Keeps the compiler from holding a large kernel in registers from one pixel to the next.
        if constexpr (is_large) asm volatile("" ::: "memory");
        if constexpr (!requires { kernel(Pixel{}); }) {
            kernel(x, y, 1);
        } else if constexpr (domain_of<Kernel> == Domain::pixels) {
            kernel(Pixel{x, y, 0});
        } else {
            kernel(Pixel{x, y, 0});
            if (region.layers > 1) {
                kernel(Pixel{x, y, 1});
                if (region.layers > 2) kernel(Pixel{x, y, 2});
            }
        }
        x += region.columns_a_turn;
        y += region.rows_a_turn;
        if (x >= region.left + region.width) x -= region.width, ++y;
    }
}

/// No store can change a copy, so what does not depend on the pixel moves out of the loop.
template <class Kernel>
__device__ __forceinline__ Kernel copy_of(const char* bytes) {
    return *static_cast<const Kernel*>(__builtin_assume_aligned(bytes, 16));
}

}  // namespace

// A warp never splits at the switch.
extern "C" __global__ void __launch_bounds__(FusedRun::threads, 3) daub_FusedRun(const __grid_constant__ FusedRun run) {
    extern __shared__ float tiles[];
    __shared__ uint4 kernel_words[FusedRun::most_bytes / sizeof(uint4)];
    __shared__ Region regions[FusedRun::most_steps];
    char* const kernels = reinterpret_cast<char*>(kernel_words);
    const int thread = static_cast<int>(threadIdx.x);

    static_assert(FusedRun::most_bytes <= FusedRun::threads * sizeof(uint4) && sizeof(FusedRun) <= 4096);
    if (thread * static_cast<int>(sizeof(uint4)) < run.byte_count)
        kernel_words[thread] = reinterpret_cast<const uint4*>(run.kernels)[thread];
    if (thread < run.step_count) regions[thread] = region_of(run.steps[thread]);
    __syncthreads();

    // A tile's view is given the address that pixel 0, 0 would have, so that a kernel reads it like any texture.
    if (thread < run.tile_view_count) {
        const FusedRun::TileView tile = run.tile_views[thread];
        View& view = *reinterpret_cast<View*>(kernels + tile.byte);
        const std::int64_t corner =
            std::int64_t{regions[tile.writer].top} * view.row_stride + regions[tile.writer].left;
        view.data = reinterpret_cast<void*>(reinterpret_cast<std::intptr_t>(tiles + tile.first_float) -
                                            corner * std::int64_t{sizeof(float)});
    }

    for (int index = 0; index < run.step_count; ++index) {
        __syncthreads();
        const Region region = regions[index];
        const int row = thread * region.inverse_width >> 16;
        const int x = region.left + thread - row * region.width;
        const int y = region.top + row;
        if (y > region.bottom) continue;
        const char* const bytes = kernels + run.steps[index].first_byte;
        switch (static_cast<Kind>(run.steps[index].kind)) {
#define DAUB_RUN_COPY(Name)                                    \
    case Kind::Name:                                           \
        run_pixels<false>(copy_of<Name>(bytes), region, x, y); \
        break;
#define DAUB_RUN_IN_PLACE(Name)                                                \
    case Kind::Name:                                                           \
        run_pixels<true>(*reinterpret_cast<const Name*>(bytes), region, x, y); \
        break;
            DAUB_FUSABLE_SMALL_KERNELS(DAUB_RUN_COPY)
            DAUB_FUSABLE_LARGE_KERNELS(DAUB_RUN_IN_PLACE)
        }
    }
}

}  // namespace daub::kernels
