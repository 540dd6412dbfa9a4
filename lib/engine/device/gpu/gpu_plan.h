#pragma once

#include <memory>
#include <string>
#include <unordered_map>

#include "engine/device/gpu/fusing.h"
#include "engine/device/gpu/tiling.h"
#include "engine/device/gpu_load.h"
#include "engine/device/plan.h"

namespace daub {

/// Each stage is one launch. A stage of several kernels is a fused run, and its strips are tiles.
struct GpuPlan : Plan {
    std::shared_ptr<const std::vector<Tiling>> tilings;  ///< by stage; with no steps for a kernel that runs alone
};

/// Choosing the runs takes longer than a GPU needs for a frame, so they are kept for each shape of graph.
class GpuPlanner {
public:
    explicit GpuPlanner(Fusing fusing) : fusing_(fusing) {}
    GpuPlan plan(const Graph& graph);

private:
    Fusing fusing_;
    std::unordered_map<std::string, GpuPlan> known_;
};

GpuLoad load_of(const Graph& graph, const GpuPlan& plan);

}  // namespace daub
