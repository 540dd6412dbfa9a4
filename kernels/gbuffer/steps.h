#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Takes the terraces of rounding out of a depth pass, along one axis. A pixel is averaged with two opposite neighbours
/// if the three lie on a line to within `tolerance`, which slopes do and silhouettes and creases do not.
struct SmoothSteps {
    Input in;
    Output out;
    int dx;
    int dy;
    float tolerance;

    DAUB_INLINE void operator()(Pixel p) const {
        const F middle = in.at(p);
        const F bend = in.near(p, -dx, -dy) + in.near(p, dx, dy) - 2.f * middle;
        // A slope would bend where a neighbour lies beyond the picture.
        const Vec2 place = p.center();
        const F room = min(min(place.x, to_float(out.width) - place.x) - to_float(dx),
                           min(place.y, to_float(out.height) - place.y) - to_float(dy));
        out.set(p, middle + bend * 0.3f * saturate(2.f * room) * saturate(2.f - abs(bend) * (2 / tolerance)));
    }
};
DAUB_PIXEL_KERNEL(SmoothSteps)

}  // namespace daub::kernels::inline DAUB_ISA
