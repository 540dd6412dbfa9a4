#pragma once

#include <array>
#include <vector>

#include "engine/device/cuda/context.h"
#include "engine/device/gpu/gpu_plan.h"
#include "engine/device/storage.h"

namespace daub::cuda {

/// A launch as the driver takes it.
struct Launch {
    CUfunction function = nullptr;
    std::array<int, 3> blocks{1, 1, 1};
    Size threads;
    int shared_bytes = 0;
    std::vector<std::byte> kernel;  ///< the first argument
    std::array<int, 2> limits{};    ///< the other two: the size of the grid, or a shader's first and end row
    std::string_view name;
    int stage = 0;

    bool operator==(const Launch&) const = default;

    /// The result points into the launch and into `arguments`.
    CUDA_KERNEL_NODE_PARAMS_v1 parameters(std::array<void*, 3>& arguments) const;
    void start(CUstream stream) const;
};

/// Gives the plan's textures their memory, and lists its launches. `storage` must have the host planes' views.
std::vector<Launch> list_launches(Context& context, int multiprocessors, const Graph& graph, const GpuPlan& plan,
                                  Storage& storage);

}  // namespace daub::cuda
