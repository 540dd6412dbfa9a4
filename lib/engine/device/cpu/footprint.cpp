#include "engine/device/cpu/footprint.h"

#include <algorithm>
#include <array>

#include "engine/device/cpu/host_memory.h"

namespace daub {

CpuFootprint::CpuFootprint(Overlap overlap)
    : overlap_(overlap), storage_([this](std::size_t bytes) {
          stored_bytes_ += host_bytes(bytes);
          // A token, long enough for a view to point into.
          return std::make_shared<std::array<float, 2 * kernels::apron>>();
      }) {}

void CpuFootprint::add(const Graph& graph) {
    const Plan plan = make_plan(graph, overlap_.threads_a_frame());
    ahead_bytes_ = most_ahead(graph, plan);
    storage_.begin_frame(graph);
    for (const Stage& stage : plan.stages) {
        storage_.begin_stage(graph, stage);
        if (stage.launches.size() > 1) {
            // The strips are the same for any number of threads, and one thread's schedule is the quickest to make.
            const auto schedule = schedules_.find(graph, plan, stage, 1);
            strip_bytes_ = std::max(strip_bytes_, host_bytes(strip_bytes(graph, stage, *schedule)));
        }
        storage_.end_stage(graph, stage);
    }
}

/// Only a stage that fits the allowance can start early.
std::size_t CpuFootprint::most_ahead(const Graph& graph, const Plan& plan) const {
    const auto allowance = static_cast<std::size_t>(overlap_.allowance(graph));
    std::size_t total = 0;
    for (const Stage& stage : plan.stages) {
        const std::size_t bytes = taken_bytes(graph, stage);
        if (bytes <= allowance) total += bytes;
    }
    return std::min(total * std::max(overlap_.frames - 1, 1), allowance);
}

}  // namespace daub
