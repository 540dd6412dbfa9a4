#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Where the weight is 0 the value may be anything.
struct Weigh {
    Input in;
    Input weight;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F share = weight.at(p, 0);
        out.set(p, select(share > 0.f, in.at(p) * share, F(0.f)));
    }
};
DAUB_CHANNEL_KERNEL(Weigh)

/// One level of push-pull: what is known here, and elsewhere what the level below has.
struct FillHoles {
    Input weighted;
    Input weight;
    Input coarser;
    Output out;
    float trust;

    DAUB_INLINE void operator()(Pixel p) const {
        const F share = weight.at(p, 0);
        const F own = weighted.at(p) / max(share, 1e-12f);
        out.set(p, coarser ? mix(coarser.at(p), own, saturate(share * trust)) : own);
    }
};
DAUB_CHANNEL_KERNEL(FillHoles)

/// saturate(in x scale + bias), of the first channel.
struct Ramp {
    Input in;
    Output out;
    float scale;
    float bias;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, saturate(in.at(p, 0) * scale + bias)); }
};
DAUB_PIXEL_KERNEL(Ramp)

}  // namespace daub::kernels::inline DAUB_ISA
