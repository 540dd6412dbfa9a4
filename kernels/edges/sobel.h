#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The Sobel gradient of `tap(dx, dy)`, unscaled. With `diagonals_only`, the corners count double in place of the
/// sides.
template <class Taps>
DAUB_INLINE Vec2 sobel_gradient(const Taps& tap, bool diagonals_only) {
    const F falling = tap(1, 1) - tap(-1, -1);
    const F rising = tap(1, -1) - tap(-1, 1);
    const Vec2 corners{falling + rising, falling - rising};
    if (diagonals_only) return corners + corners;
    const Vec2 sides{tap(1, 0) - tap(-1, 0), tap(0, 1) - tap(0, -1)};
    return corners + (sides + sides);
}

struct PlainTaps {
    const Input& in;
    Pixel p;

    DAUB_INLINE F operator()(int dx, int dy) const { return in.near(p, dx, dy); }
};

struct Sobel {
    Input in;
    Output out;
    bool diagonals_only;

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return diagonals_only; }

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, length(sobel_gradient(PlainTaps{in, p}, diagonals_only))); }
};
DAUB_CHANNEL_KERNEL(Sobel)

}  // namespace daub::kernels::inline DAUB_ISA
