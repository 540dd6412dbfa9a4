#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Fill {
    Output out;
    float values[3];

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, values[p.channel]); }
};
DAUB_CHANNEL_KERNEL(Fill)

/// Copies the channels from `first` on; those that the input lacks become 0.
struct CopyChannels {
    Input in;
    Output out;
    int first;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, first + p.channel < in.channels ? in.at(p, first + p.channel) : F(0.f));
    }
};
DAUB_CHANNEL_KERNEL(CopyChannels)

}  // namespace daub::kernels::inline DAUB_ISA
