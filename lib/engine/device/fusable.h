#pragma once

#include <string_view>

#include "engine/device/graph.h"

namespace daub {

/// The kernel's place in DAUB_FUSABLE_KERNELS, or -1.
int fusable_kind(std::string_view kernel);
bool is_fusable(const Graph::Launch& launch);

}  // namespace daub
