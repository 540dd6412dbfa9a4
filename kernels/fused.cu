// The GPU launch that runs a list of fusable kernels, each thread taking its pixel through all of them. The build puts
// the kernels' headers before this file.

#include "kernels/dialect/fused_run.h"
#include "kernels/fusable.h"

namespace daub::kernels {

#define DAUB_NAME_KIND(Name) Name,
enum class Kind { DAUB_FUSABLE_KERNELS(DAUB_NAME_KIND) };

template <class Kernel>
__device__ __forceinline__ void run_pixel(const Kernel& kernel, Pixel p) {
    if constexpr (requires { kernel(p); }) {
        kernel(p);
    } else {
        kernel(p.x, p.y, 1);
    }
}

// No thread reads what another wrote, so there are no barriers, and a warp never splits at the switch.
extern "C" __global__ void __launch_bounds__(block_width* block_height)
    daub_FusedRun(const __grid_constant__ FusedRun run, int width, int height) {
    const int x = static_cast<int>(blockIdx.x * block_width + threadIdx.x);
    const int y = static_cast<int>(blockIdx.y * block_height + threadIdx.y);
    if (x >= width || y >= height) return;
    for (int index = 0; index < run.step_count; ++index) {
        const FusedRun::Step& step = run.steps[index];
        for (int channel = 0; channel < step.layers; ++channel) {
            switch (static_cast<Kind>(step.kind)) {
#define DAUB_RUN_KIND(Name)                                                                        \
    case Kind::Name:                                                                               \
        run_pixel(*reinterpret_cast<const Name*>(&run.kernels[step.first_byte]), {x, y, channel}); \
        break;
                DAUB_FUSABLE_KERNELS(DAUB_RUN_KIND)
            }
        }
    }
}

}  // namespace daub::kernels
