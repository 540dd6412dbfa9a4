#pragma once

#include "kernels/dialect/math.h"

namespace daub::kernels::inline DAUB_ISA {

/// Maps output rows or columns to positions in the input, counted so that pixel i's centre is at i.
struct AxisMap {
    float scale;
    float offset;

    template <class T>
    DAUB_INLINE auto operator()(T index) const {
        return to_float(index) * scale + offset;
    }
};

}  // namespace daub::kernels::inline DAUB_ISA
