#pragma once

#include <string_view>
#include <unordered_map>

#include "kernels/dialect/entry.h"

namespace daub {

/// By kernel name.
using KernelTable = std::unordered_map<std::string_view, const kernels::CpuEntry*>;

/// Every kernel as compiled for an instruction set, or for the next below it that has a build of that kernel.
KernelTable kernel_table(std::string_view instruction_set);

}  // namespace daub
