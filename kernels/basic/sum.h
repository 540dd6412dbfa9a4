#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

// A sum in two steps with a fixed order, so that it is the same on every device.

/// `sums` holds each row's channels in turn.
struct SumRows {
    Input in;
    Array<float> sums;

    DAUB_INLINE void operator()(int item) const {
        const float* row = in.row(item / in.channels, item % in.channels);
        float sum = 0;
        for (int x = 0; x < in.width; ++x) sum += row[x];
        sums[item] = sum;
    }
};
DAUB_ITEM_KERNEL(SumRows)

/// Writes a 1x1 texture, one item a channel.
struct SumColumn {
    Array<const float> sums;
    Output out;
    float scale;

    DAUB_INLINE void operator()(int channel) const {
        float sum = 0;
        for (int item = channel; item < sums.width; item += out.channels) sum += sums[item];
        out.row(0, channel)[0] = sum * scale;
    }
};
DAUB_ITEM_KERNEL(SumColumn)

}  // namespace daub::kernels::inline DAUB_ISA
