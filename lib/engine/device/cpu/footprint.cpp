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
    allowance_ = std::max(allowance_, static_cast<std::size_t>(overlap_.allowance(graph)));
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

std::size_t CpuFootprint::bytes() const {
    const std::size_t ahead = std::min(allowance_, stored_bytes_ * overlap_.frames);
    return stored_bytes_ + ahead + overlap_.threads * strip_bytes_;
}

}  // namespace daub
