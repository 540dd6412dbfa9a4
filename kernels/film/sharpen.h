#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Four taps in a cross: left, right, above and below.
struct Cross {
    Tap taps[4];

    DAUB_INLINE F sum(const Input& in, Pixel p) const {
        if (taps[1].share_x == 0) {  // a whole offset, spelled out so that it is four loads
            const int reach = taps[1].dx;
            return (in.near(p, -reach, 0) + in.near(p, reach, 0)) + (in.near(p, 0, -reach) + in.near(p, 0, reach));
        }
        return (in.near(p, taps[0]) + in.near(p, taps[1])) + (in.near(p, taps[2]) + in.near(p, taps[3]));
    }
};

struct Sharpen {
    Input in;
    Output out;
    Cross cross;
    float amount;

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return cross.taps[1].share_x == 0; }

    DAUB_INLINE void operator()(Pixel p) const {
        const F middle = in.at(p);
        out.set(p, middle + (middle * 4.f - cross.sum(in, p)) * amount);
    }
};
DAUB_CHANNEL_KERNEL(Sharpen)

}  // namespace daub::kernels::inline DAUB_ISA
