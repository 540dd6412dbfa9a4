#pragma once

#include "engine/device/trace/trace.h"

namespace daub::trace {

struct RowTrace : Trace {
    int row_steps = 0;  ///< the first steps give the same values all along a row, and no later one does
};

/// Drops what is repeated or unused, keeps values out of cells within a block, and puts first what a row shares.
RowTrace simplify(const Trace& trace);

}  // namespace daub::trace
