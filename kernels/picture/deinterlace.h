#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Keeps one field and rebuilds the other's rows along the edges that cross them. It uses no other frame, so any
/// frame can be rendered alone.
struct Deinterlace {
    Input in;
    Output out;
    int kept_parity;

    DAUB_INLINE void operator()(Pixel p) const {
        if ((p.y & 1) == kept_parity || in.height == 1) {
            out.set(p, in.at(p));
            return;
        }
        const int up = p.y > 0 ? -1 : 1;
        const int down = p.y + 1 < in.height ? 1 : -1;
        // A slant must be clearly better than the vertical, or noise turns into specks.
        F least = mismatch(p, up, down, 0) * 0.5f;
        F value = (in.near(p, 0, up) + in.near(p, 0, down)) * 0.5f;
        for (int slant = -1; slant <= 1; slant += 2) {
            const F cost = mismatch(p, up, down, slant);
            value = select(cost < least, (in.near(p, slant, up) + in.near(p, -slant, down)) * 0.5f, value);
            least = min(cost, least);
        }
        out.set(p, value);
    }

    DAUB_INLINE F mismatch(Pixel p, int up, int down, int slant) const {
        F sum = 0.f;
        for (int dx = -1; dx <= 1; ++dx) sum += abs(in.near(p, dx + slant, up) - in.near(p, dx - slant, down));
        return sum;
    }
};
DAUB_CHANNEL_KERNEL(Deinterlace)

}  // namespace daub::kernels::inline DAUB_ISA
