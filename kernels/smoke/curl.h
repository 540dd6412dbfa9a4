#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The first channel at an offset, with the texture repeating.
DAUB_INLINE F near_tiled(const Input& in, Pixel p, int dx, int dy) {
    const float* row = in.row((p.y + dy % in.height + in.height) % in.height, 0);
    const int shift = (dx % in.width + in.width) % in.width;
    const I x = min(p.column(), in.width - 1) + shift;
    return gather(row, select(x >= in.width, x - in.width, x));
}

/// (d/dy, -d/dx) by the five-point stencil.
struct Curl {
    Input in;
    Output out;
    float amplitude;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, Vec2{slope(p, 0, 1), -slope(p, 1, 0)} * (amplitude / 12)); }

    DAUB_INLINE F slope(Pixel p, int dx, int dy) const {
        return 8.f * (near_tiled(in, p, dx, dy) - near_tiled(in, p, -dx, -dy)) -
               (near_tiled(in, p, 2 * dx, 2 * dy) - near_tiled(in, p, -2 * dx, -2 * dy));
    }
};
DAUB_PIXEL_KERNEL(Curl)

/// From `first` to `second`, or without one to `first` moved by half its size.
struct BlendFields {
    Input first;
    Input second;
    Output out;
    float share;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, mix(first.at(p), second ? second.at(p) : near_tiled(first, p, first.width / 2, first.height / 2),
                       share));
    }
};
DAUB_PIXEL_KERNEL(BlendFields)

}  // namespace daub::kernels::inline DAUB_ISA
