#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

// These move a texture between the device and planes of floats in host memory, and change no bit.

struct LoadRawPlanes {
    Samples planes[3];
    Output out;

    DAUB_INLINE bool is_common_case(int channel) const { return planes[channel].are_floats(); }
    DAUB_INLINE void operator()(Pixel p) const { out.set(p, planes[p.channel].at(p)); }
};
DAUB_CHANNEL_KERNEL(LoadRawPlanes)

struct StoreRawPlane {
    Input in;
    Samples out;
    int channel;

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return out.are_floats(); }
    DAUB_INLINE void operator()(Pixel p) const { out.set(p, in.at(p, channel)); }
};
DAUB_PIXEL_KERNEL(StoreRawPlane)

}  // namespace daub::kernels::inline DAUB_ISA
