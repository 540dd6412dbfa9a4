#include "engine/device/cpu/footprint.h"

#include <algorithm>
#include <array>

#include "engine/device/cpu/worker.h"

namespace daub {

CpuFootprint::CpuFootprint(int threads)
    : threads_(threads), storage_([this](std::size_t bytes) {
          stored_bytes_ += host_bytes(bytes);
          // A token, long enough for a view to point into.
          return std::make_shared<std::array<float, 2 * kernels::apron>>();
      }) {}

void CpuFootprint::add(const Graph& graph) {
    const Plan plan = make_plan(graph, threads_);
    storage_.begin_frame(graph);
    for (const Stage& stage : plan.stages) {
        storage_.begin_stage(graph, stage);
        if (stage.launches.size() > 1) {
            // The strips are the same for any number of threads, and one thread's schedule is the quickest to make.
            const auto [entry, is_new] = schedules_.try_emplace(schedule_key(graph, plan, stage));
            Schedule& schedule = entry->second;
            if (is_new) schedule.strip_rows = make_schedule(graph, plan, stage, 1).strip_rows;
            strip_bytes_ = std::max(strip_bytes_, host_bytes(strip_bytes(graph, stage, schedule)));
        }
        storage_.end_stage(graph, stage);
    }
}

}  // namespace daub
