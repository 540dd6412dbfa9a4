#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/picture/coding.h"

namespace daub::kernels::inline DAUB_ISA {

/// Writes one channel to a plane, repeating the edge if the plane is larger. With no input it writes `zero`.
struct WritePlane {
    Input in;
    Samples out;
    int channel;
    Coding coding;

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return out.are_bytes(); }

    DAUB_INLINE void operator()(Pixel p) const {
        coding.write(out, p, in ? in.near(p.in_channel(channel), 0, 0) : F(0.f));
    }
};
DAUB_PIXEL_KERNEL(WritePlane)

}  // namespace daub::kernels::inline DAUB_ISA
