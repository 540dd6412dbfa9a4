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

    DAUB_INLINE F to_sample(F value) const { return clamp(value, low, high) * scale + zero; }

    DAUB_INLINE void write(const Samples& out, Pixel p, F value) const {
        // Devices give NaNs different bits. For integer samples the clamp alone removes them.
        if (out.are_floats()) value = select(abs(value) >= 0.f, value, 0.f);
        out.set(p, to_sample(value));
    }
};

}  // namespace daub::kernels::inline DAUB_ISA
