#pragma once

#include "engine/device/gpu/tiling.h"

namespace daub {

/// A fused run as its launch takes it. `views` are by resource, and need not hold the tiles.
kernels::FusedRun fused_arguments(const Graph& graph, const Tiling& tiling, const std::vector<kernels::View>& views);

}  // namespace daub
