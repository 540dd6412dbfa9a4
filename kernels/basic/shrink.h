#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The mean of each square of 2x2 or 4x4 pixels: area filtering without weights or gathers.
struct Shrink {
    static constexpr bool keeps_zeros = true;

    Input in;
    Output out;
    int factor;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, factor == 2 ? pairs<2>(p, 2 * p.x) * 0.25f
                               : pair_sums(pairs<4>(p, 4 * p.x), pairs<4>(p, 4 * p.x + 2 * lane_count)) * 0.0625f);
    }

    /// Sums of neighbouring pairs of columns, from `x` on.
    template <int rows>
    DAUB_INLINE F pairs(Pixel p, int x) const {
        return pair_sums(column_sums<rows>(p, x), column_sums<rows>(p, x + lane_count));
    }

    template <int rows>
    DAUB_INLINE F column_sums(Pixel p, int x) const {
        const Pixel corner{x, p.y * rows, p.channel};
        F sum = in.near(corner, 0, 0);
        for (int dy = 1; dy < rows; ++dy) sum += in.near(corner, 0, dy);
        return sum;
    }
};
DAUB_CHANNEL_KERNEL(Shrink)

/// Point sampling at a quarter of the width, without gathers.
struct EveryFourthColumn {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const float* row = in.row(p.y, p.channel);
        const int x = 4 * p.x + 2;
        out.set(p, even_lanes(load_alternate(row, x, in.width), load_alternate(row, x + 2 * lane_count, in.width)));
    }
};
DAUB_CHANNEL_KERNEL(EveryFourthColumn)

}  // namespace daub::kernels::inline DAUB_ISA
