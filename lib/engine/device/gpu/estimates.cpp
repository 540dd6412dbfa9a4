#include "engine/device/gpu/estimates.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/device/layout.h"

namespace daub {
namespace {

constexpr double instructions_a_nanosecond = 6000;
constexpr double bytes_a_nanosecond = 360;
constexpr double launch_nanoseconds = 1500;
/// What one thread waits for each of its instructions, and for the GPU's memory.
constexpr double instruction_nanoseconds = 4;
constexpr double memory_nanoseconds = 700;
/// What a thread spends on finding its pixels and constants, in a launch or in a step of one. Without any pixels it
/// spends less.
constexpr double setup_instructions = 55;
constexpr double idle_instructions = 18;
constexpr double warp = 32;

/// The pixels of a run's last launch that one block may be given. Small pictures need small shares to fill a GPU.
constexpr std::array<Size, 13> shares{{{128, 16},
                                       {64, 32},
                                       {64, 16},
                                       {32, 32},
                                       {64, 8},
                                       {32, 16},
                                       {32, 8},
                                       {16, 16},
                                       {32, 4},
                                       {16, 8},
                                       {8, 8},
                                       {8, 4},
                                       {4, 2}}};

/// Instructions for one pixel of the kernels whose reads do not show their work, as counted in their PTX.
constexpr std::array<std::pair<std::string_view, int>, 8> counted_instructions{{{"BlendPatches", 450},
                                                                                {"ColorGradient", 260},
                                                                                {"Distort", 150},
                                                                                {"Flatten", 520},
                                                                                {"FlowEquations", 480},
                                                                                {"FlowTies", 170},
                                                                                {"Smooth", 300},
                                                                                {"Write420", 280}}};

/// For one pixel, judged by how many values it reads and writes.
double instructions_of(const Graph& graph, const Graph::Launch& launch) {
    for (const auto& [name, instructions] : counted_instructions) {
        if (name == launch.kernel.name) return instructions;
    }
    constexpr int scattered_taps = 4;
    constexpr double a_pixel = 20;
    constexpr double a_view = 5;
    constexpr double a_tap = 6;
    double total = a_pixel;
    for (const Graph::Binding& binding : graph.bindings(launch)) {
        const Graph::Resource& resource = graph.resources()[binding.resource];
        int taps = 1;
        if (!binding.writes && resource.kind == Graph::Kind::texture) {
            const Columns columns = graph.columns_of(launch, binding);
            taps += binding.rows.above + binding.rows.below + columns.above + columns.below;
        }
        total += a_view + a_tap * resource.channels * (taps > Rows::unbounded ? scattered_taps : taps);
    }
    return total;
}

/// Arithmetic and memory overlap, though never wholly.
double nanoseconds(double instructions, double waiting, std::size_t bytes, double enlargement) {
    constexpr double share_not_hidden = 0.4;
    const double working = std::max(instructions * enlargement / instructions_a_nanosecond, waiting);
    const double moving = static_cast<double>(bytes) * enlargement / bytes_a_nanosecond;
    return launch_nanoseconds + std::max(working, moving) + share_not_hidden * std::min(working, moving);
}

/// `instructions` are by step.
double estimate(const Graph& graph, const Tiling& tiling, const std::vector<double>& instructions, double enlargement) {
    constexpr double threads = kernels::FusedRun::threads;
    double work = setup_instructions * threads;
    double waiting = setup_instructions * instruction_nanoseconds;
    std::vector<int> stored;
    std::size_t bytes = 0;
    for (std::size_t index = 0; index < tiling.steps.size(); ++index) {
        const Tiling::Step& step = tiling.steps[index];
        bool waits_for_memory = false;
        for (const Graph::Binding& binding : graph.bindings(graph.launches()[step.launch])) {
            if (tiling.tile_of(binding.resource) != nullptr || std::ranges::count(stored, binding.resource) > 0)
                continue;
            stored.push_back(binding.resource);
            bytes += value_bytes(graph.resources()[binding.resource]);
            waits_for_memory = waits_for_memory || binding.reads;
        }
        const double lanes = std::ceil(1.0 * longest(step.columns) * longest(step.rows) / warp) * warp;
        work +=
            lanes * instructions[index] + setup_instructions * std::min(lanes, threads) + idle_instructions * threads;
        waiting += setup_instructions * instruction_nanoseconds +
                   std::ceil(lanes / threads) *
                       (instructions[index] * instruction_nanoseconds + (waits_for_memory ? memory_nanoseconds : 0));
    }
    return nanoseconds(work * tiling.blocks.width * tiling.blocks.height, waiting, bytes, enlargement);
}

}  // namespace

Group Estimator::alone(int launch) const {
    const Graph::Launch& only = graph.launches()[launch];
    const double instructions = instructions_of(graph, only);
    std::size_t bytes = 0;
    for (const Graph::Binding& binding : graph.bindings(only))
        bytes += value_bytes(graph.resources()[binding.resource]);
    return {.run = {.launches = {launch}},
            .nanoseconds = nanoseconds(
                (instructions + setup_instructions * only.layers) * only.grid.width * only.grid.height,
                instructions / only.layers * instruction_nanoseconds + memory_nanoseconds, bytes, enlargement)};
}

std::optional<Group> Estimator::fused(const Run& run) const {
    std::vector<double> instructions;
    instructions.reserve(run.launches.size());
    for (const int launch : run.launches) instructions.push_back(instructions_of(graph, graph.launches()[launch]));
    std::optional<Group> best;
    for (const Size share : shares) {
        std::optional<Tiling> tiling = tile_run(graph, run, share);
        if (!tiling) continue;
        const double time = estimate(graph, *tiling, instructions, enlargement);
        if (!best || time < best->nanoseconds) best = Group{run, std::move(*tiling), time};
    }
    return best;
}

}  // namespace daub
