#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct ClampToUnit {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, saturate(in.at(p))); }
};
DAUB_CHANNEL_KERNEL(ClampToUnit)

/// Wang, Bovik, Sheikh and Simoncelli (2004), from local means. Writes the mean of the three channels.
struct StructuralSimilarity {
    Input a, b, aa, ab, bb;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        constexpr float dark = 0.01f * 0.01f, flat = 0.03f * 0.03f;
        F sum = 0.f;
        for (int channel = 0; channel < 3; ++channel) {
            const F product = a.at(p, channel) * b.at(p, channel),
                    squares = square(a.at(p, channel)) + square(b.at(p, channel));
            sum += (2.f * product + dark) * (2.f * (ab.at(p, channel) - product) + flat) /
                   ((squares + dark) * (aa.at(p, channel) + bb.at(p, channel) - squares + flat));
        }
        out.set(p, sum / 3.f);
    }
};
DAUB_PIXEL_KERNEL(StructuralSimilarity)

}  // namespace daub::kernels::inline DAUB_ISA
