#include "engine/device/gpu/estimates.h"

#include <algorithm>
#include <cmath>

namespace daub {
namespace {

constexpr double instructions_a_nanosecond = 6000;
constexpr double bytes_a_nanosecond = 360;
constexpr double launch_nanoseconds = 1500;
/// What one thread waits for each of its instructions, and for the GPU's memory.
constexpr double instruction_nanoseconds = 4;
constexpr double memory_nanoseconds = 700;
/// What a thread spends on finding its pixels, in a launch or in a step of one.
constexpr double setup_instructions = 30;

/// For one pixel, judged by how many values it reads and writes.
double instructions_of(const Graph& graph, const Graph::Launch& launch) {
    constexpr int scattered_taps = 4;
    constexpr int most_taps = 24;
    constexpr double a_pixel = 16;
    constexpr double a_tap = 7;
    double total = a_pixel;
    for (const Graph::Binding& binding : graph.bindings(launch)) {
        const Graph::Resource& resource = graph.resources()[binding.resource];
        int taps = 1;
        if (!binding.writes && resource.kind == Graph::Kind::texture) {
            const Columns columns = graph.columns_of(launch, binding);
            taps += binding.rows.above + binding.rows.below + columns.above + columns.below;
        }
        total += a_tap * resource.channels * (taps > Rows::unbounded ? scattered_taps : std::min(taps, most_taps));
    }
    return total;
}

double nanoseconds(double instructions, double waiting, std::size_t bytes) {
    return launch_nanoseconds + std::max(instructions / instructions_a_nanosecond, waiting) +
           static_cast<double>(bytes) / bytes_a_nanosecond;
}

}  // namespace

std::size_t value_bytes(const Graph::Resource& resource) {
    return std::size_t{1} * resource.size.width * resource.size.height * resource.channels * resource.element_bytes;
}

double estimate_alone(const Graph& graph, const Graph::Launch& launch) {
    const double instructions = instructions_of(graph, launch);
    std::size_t bytes = 0;
    for (const Graph::Binding& binding : graph.bindings(launch))
        bytes += value_bytes(graph.resources()[binding.resource]);
    return nanoseconds((instructions + setup_instructions * launch.layers) * launch.grid.width * launch.grid.height,
                       instructions / launch.layers * instruction_nanoseconds + memory_nanoseconds, bytes);
}

double estimate_fused(const Graph& graph, const Tiling& tiling) {
    constexpr double threads = kernels::FusedRun::threads;
    double instructions = setup_instructions * threads;
    double waiting = setup_instructions * instruction_nanoseconds;
    std::vector<int> stored;
    for (const Tiling::Step& step : tiling.steps) {
        const Graph::Launch& launch = graph.launches()[step.launch];
        bool waits_for_memory = false;
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            if (tiling.tile_of(binding.resource) != nullptr || std::ranges::count(stored, binding.resource) > 0)
                continue;
            stored.push_back(binding.resource);
            waits_for_memory = waits_for_memory || binding.reads;
        }
        const double pixels = 1.0 * longest(step.columns) * longest(step.rows);
        const double each = instructions_of(graph, launch);
        instructions += pixels * each + setup_instructions * std::min(pixels, threads);
        waiting += setup_instructions * instruction_nanoseconds +
                   std::ceil(pixels / threads) *
                       (each * instruction_nanoseconds + (waits_for_memory ? memory_nanoseconds : 0));
    }
    std::size_t bytes = 0;
    for (const int id : stored) bytes += value_bytes(graph.resources()[id]);
    return nanoseconds(instructions * tiling.blocks.width * tiling.blocks.height, waiting, bytes);
}

}  // namespace daub
