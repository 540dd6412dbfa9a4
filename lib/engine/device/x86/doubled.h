#pragma once

#include "engine/device/trace/simplify.h"

namespace daub::x86 {

/// The trace for two vectors of pixels, step by step in turn, so that a processor has other work while it waits for a
/// result. Cell n becomes 2n and 2n + 1. The `number` of a `column`, `get_at` or `set_at` is its vector, and a `store`
/// has its column as c.
trace::RowTrace doubled(const trace::RowTrace& trace);

inline bool is_load(trace::Prim prim) { return prim == trace::Prim::load || prim == trace::Prim::load_next; }

}  // namespace daub::x86
