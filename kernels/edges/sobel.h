#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The Sobel gradient, unscaled. With `diagonals_only`, the four corner taps count double in place of the sides.
DAUB_INLINE Vec2 sobel_gradient(const Input& in, Pixel p, bool diagonals_only) {
    const F falling = in.near(p, 1, 1) - in.near(p, -1, -1);
    const F rising = in.near(p, 1, -1) - in.near(p, -1, 1);
    const Vec2 corners{falling + rising, falling - rising};
    if (diagonals_only) return corners + corners;
    const Vec2 sides{in.near(p, 1, 0) - in.near(p, -1, 0), in.near(p, 0, 1) - in.near(p, 0, -1)};
    return corners + (sides + sides);
}

struct Sobel {
    Input in;
    Output out;
    bool diagonals_only;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, length(sobel_gradient(in, p, diagonals_only))); }
};
DAUB_CHANNEL_KERNEL(Sobel)

}  // namespace daub::kernels::inline DAUB_ISA
