// Rough times on a mid-range card. They decide only what is fused, so they never change a pixel.
#pragma once

#include "engine/device/gpu/tiling.h"

namespace daub {

/// What becomes one launch.
struct Group {
    Run run;
    Tiling tiling;  ///< with no steps for a kernel that runs alone
    double nanoseconds = 0;
};

Group group_of_one(const Graph& graph, int launch);

/// With the tiling that is thought to be fastest; none if there is no tiling.
std::optional<Group> fused_group(const Graph& graph, const Run& run);

}  // namespace daub
