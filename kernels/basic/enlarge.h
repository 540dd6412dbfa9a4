#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Makes each column 2 or 4. Every vector then has the same pattern of taps and weights, which is worked out once a
/// row.
struct EnlargeColumns {
    Input in;
    Output out;
    int shift;
    float offset;  ///< where output column 0 lies in the input, from -0.5 to 0.5
    bool point;

    DAUB_INLINE void operator()(Pixel p) const {
        // 0 unless a vector is narrower than the pattern.
        const int phase = p.x & 3 & -lane_count;
        const F position = to_float(lane_numbers() + phase) * (1 / to_float(1 << shift)) + (offset + 1);
        const float* row = in.row(p.y, p.channel);
        const int first = ((p.x - phase) >> shift) - 1;
        const F left = load_stretched(row, first, to_int(position), in.width);
        out.set(p,
                point ? left : mix(left, load_stretched(row, first + 1, to_int(position), in.width), fract(position)));
    }
};
DAUB_CHANNEL_KERNEL(EnlargeColumns)

}  // namespace daub::kernels::inline DAUB_ISA
