#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// How values become samples: clamped to `low` and `high`, then value x scale + zero. For integer samples, which are
/// truncated, `zero` includes a half.
struct Coding {
    float low;
    float high;
    float scale;
    float zero;
};

/// Writes one channel to a plane, repeating the edge if the plane is larger. With no input it writes `zero`.
struct WritePlane {
    Input in;
    Samples out;
    int channel;
    Coding coding;

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return out.are_bytes(); }

    DAUB_INLINE void operator()(Pixel p) const {
        F value = in ? in.near(p.in_channel(channel), 0, 0) : F(0.f);
        // Devices give NaNs different bits. For integer samples the clamp alone removes them.
        if (out.are_floats()) value = select(abs(value) >= 0.f, value, 0.f);
        out.set(p, clamp(value, coding.low, coding.high) * coding.scale + coding.zero);
    }
};
DAUB_PIXEL_KERNEL(WritePlane)

}  // namespace daub::kernels::inline DAUB_ISA
