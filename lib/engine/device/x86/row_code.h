#pragma once

#include <memory>

#include "engine/device/trace/simplify.h"
#include "kernels/dialect/entry.h"

namespace daub::x86 {

/// AVX2 code that runs a shader's trace on a row, sixteen pixels in step, and is called as the interpreter is. Null if
/// it would need too much of the stack, or if the system allows no new code.
std::shared_ptr<const kernels::CpuFunction> compile_row(const trace::RowTrace& trace);

}  // namespace daub::x86
