#pragma once

#include <span>

#include "engine/device/trace/shader_cells.h"

namespace daub::trace {

struct SamplingPixel {
    Int column;
    Int y;  ///< from the top
    bool has_aprons;
};

/// Traces the `sample` that `code` starts with, and the `part`s after it.
void trace_sample(const TracedCells& cells, std::span<const kernels::Instruction> code, const SamplingPixel& pixel);

}  // namespace daub::trace
