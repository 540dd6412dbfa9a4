// Rough times on a mid-range card, in nanoseconds. They decide only what is fused, so they never change a pixel.
#pragma once

#include "engine/device/gpu/tiling.h"

namespace daub {

double estimate_alone(const Graph& graph, const Graph::Launch& launch);
double estimate_fused(const Graph& graph, const Tiling& tiling);

/// The bytes of a texture's or a buffer's values, without padding.
std::size_t value_bytes(const Graph::Resource& resource);

}  // namespace daub
