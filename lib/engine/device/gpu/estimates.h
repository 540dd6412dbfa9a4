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

struct Estimator {
    const Graph& graph;
    double enlargement = 1;  ///< see `Fusing`

    [[nodiscard]] Group alone(int launch) const;
    /// With the tiling that is thought to be fastest; none if there is no tiling.
    [[nodiscard]] std::optional<Group> fused(const Run& run) const;
};

}  // namespace daub
