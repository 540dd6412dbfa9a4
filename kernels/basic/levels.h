#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct Levels {
    Input in;
    Output out;
    float black;
    float gain;
    float lift;
    float low[3];
    float high[3];

    DAUB_INLINE void operator()(Pixel p) const {
        F t = saturate((in.at(p) - black) * gain);
        if (lift != 0) t = t * (1 + lift) / (1.f + t * lift);
        out.set(p, low[p.channel] + t * (high[p.channel] - low[p.channel]));
    }
};
DAUB_CHANNEL_KERNEL(Levels)

}  // namespace daub::kernels::inline DAUB_ISA
