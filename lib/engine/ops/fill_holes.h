#pragma once

#include "engine/ops/image.h"

namespace daub {

/// Keeps the values where `known` is 1, and fills in the rest smoothly from them. With nothing known, it gives zeros.
/// `is_sparse` says that little is usually known, and changes only the speed.
Texture fill_holes(Graph& graph, Texture values, Texture known, bool is_sparse = false);
/// The same for values that have been multiplied by their weight.
Texture fill_weighted(Graph& graph, Texture weighted, Texture weight, float trust = 1);

/// saturate(the first channel x scale + bias)
Texture ramp(Graph& graph, Texture texture, float scale, float bias);

}  // namespace daub
