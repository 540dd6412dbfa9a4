#include "engine/device/cuda/launches.h"

#include <algorithm>

#include "engine/device/gpu/fused_arguments.h"
#include "engine/device/gpu/ptx.h"
#include "engine/device/trace/shader_trace.h"

namespace daub::cuda {
namespace {

constexpr int item_threads = 128;

int blocks_for(int count, int threads) { return (count - 1) / threads + 1; }

Launch fused_launch(Context& context, const Graph& graph, const Tiling& tiling,
                    const std::vector<kernels::View>& views) {
    const kernels::FusedRun run = fused_arguments(graph, tiling, views);
    const auto bytes = std::as_bytes(std::span(&run, 1));
    return {.function = context.kernel(fused_kernel),
            .blocks = {tiling.blocks.width, tiling.blocks.height, 1},
            .threads = {kernels::FusedRun::threads, 1},
            .shared_bytes = tiling.tile_floats * static_cast<int>(sizeof(float)),
            .kernel = {bytes.begin(), bytes.end()},
            .name = fused_kernel};
}

Launch plain_launch(Context& context, const Graph::Launch& launch, std::vector<std::byte> kernel) {
    const int block_threads = context.block_threads(launch.kernel.name);
    const Size share = launch.kernel.domain != kernels::Domain::items
                           ? Size{kernels::block_width, kernels::block_height}
                           : Size{block_threads > 0 ? 1 : item_threads, 1};
    return {.function = context.kernel(launch.kernel.name),
            .blocks = {blocks_for(launch.grid.width, share.width), blocks_for(launch.grid.height, share.height),
                       launch.layers},
            .threads = block_threads > 0 ? Size{block_threads, 1} : share,
            .kernel = std::move(kernel),
            .limits = {launch.grid.width, launch.grid.height},
            .name = launch.kernel.name};
}

/// A display's watchdog ends a launch after two seconds or more, so each gets no more pixels than would take about one
/// if all used up their steps. Fewer pixels than fill the card would take no less time.
int rows_a_launch(const trace::ShaderRecipe& recipe, int width, int multiprocessors) {
    constexpr double steps_a_multiprocessor = 3e10;
    constexpr double fewest_pixels = 1 << 16;
    const double pixels = std::max(steps_a_multiprocessor * multiprocessors / recipe.most_steps(), fewest_pixels);
    constexpr double most_blocks = 1 << 15;
    return static_cast<int>(std::clamp(pixels / width / shader_block.height, 1.0, most_blocks)) * shader_block.height;
}

void add_shader(Context& context, int multiprocessors, const trace::ShaderRecipe& recipe, Launch whole, Size grid,
                std::vector<Launch>& launches) {
    whole.function = context.compiled(recipe.key(), shader_entry, [&] { return shader_ptx(recipe); });
    whole.threads = shader_block;
    const int rows = rows_a_launch(recipe, grid.width, multiprocessors);
    for (int first = 0; first < grid.height; first += rows) {
        const int count = std::min(rows, grid.height - first);
        whole.blocks = {blocks_for(grid.width, shader_block.width), blocks_for(count, shader_block.height), 1};
        whole.limits = {first, first + count};
        launches.push_back(whole);
    }
}

}  // namespace

CUDA_KERNEL_NODE_PARAMS_v1 Launch::parameters(std::array<void*, 3>& arguments) const {
    // The driver only reads them.
    arguments = {const_cast<std::byte*>(kernel.data()), const_cast<int*>(&limits.front()),
                 const_cast<int*>(&limits.back())};
    const auto count = [](int value) { return static_cast<unsigned>(value); };
    return {.func = function,
            .gridDimX = count(blocks[0]),
            .gridDimY = count(blocks[1]),
            .gridDimZ = count(blocks[2]),
            .blockDimX = count(threads.width),
            .blockDimY = count(threads.height),
            .blockDimZ = 1,
            .sharedMemBytes = count(shared_bytes),
            .kernelParams = arguments.data()};
}

void Launch::start(CUstream stream) const {
    std::array<void*, 3> arguments{};
    const CUDA_KERNEL_NODE_PARAMS_v1 node = parameters(arguments);
    const CUresult result =
        driver().cuLaunchKernel(function, node.gridDimX, node.gridDimY, node.gridDimZ, node.blockDimX, node.blockDimY,
                                1, node.sharedMemBytes, stream, node.kernelParams, nullptr);
    if (result != CUDA_SUCCESS) check(result, fmt::format("launching {}", name));
}

std::vector<Launch> list_launches(Context& context, int multiprocessors, const Graph& graph, const GpuPlan& plan,
                                  Storage& storage) {
    std::vector<Launch> launches;
    for (int index = 0; index < std::ssize(plan.stages); ++index) {
        const Stage& stage = plan.stages[index];
        const Graph::Launch& first = graph.launches()[stage.launches[0]];
        storage.begin_stage(graph, stage);
        if (stage.launches.size() > 1) {
            launches.push_back(fused_launch(context, graph, (*plan.tilings)[index], storage.views()));
            launches.back().stage = index;
        } else if (trace::is_shader(first)) {
            const Launch whole{.kernel = bound_kernel(graph, first, storage.views()), .name = "Shader", .stage = index};
            add_shader(context, multiprocessors, trace::ShaderRecipe(graph, first), whole, first.grid, launches);
        } else if (first.grid.width > 0) {
            launches.push_back(plain_launch(context, first, bound_kernel(graph, first, storage.views())));
            launches.back().stage = index;
        }
        storage.end_stage(graph, stage);
    }
    return launches;
}

}  // namespace daub::cuda
