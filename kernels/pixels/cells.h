#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Makes one pixel of each 3x3. A sample counts by how many others are like it, so a cell that an edge crosses takes
/// the colour of one side and not a blend of both.
struct ChooseCellColor {
    static constexpr int side = 3;

    Input in;
    Output out;
    float tolerance;

    DAUB_INLINE void operator()(Pixel p) const {
        constexpr int count = side * side;
        Vec3 colors[count];
        F votes[count];
        DAUB_UNROLL
        for (int i = 0; i < count; ++i) {
            const I x = min(p.column(), out.width - 1) * side + i % side;
            const int y = p.y * side + i / side;
            colors[i] = {gather(in.row(y, 0), x), gather(in.row(y, 1), x), gather(in.row(y, 2), x)};
            // The middle one breaks ties.
            votes[i] = i == count / 2 ? 1.5f : 1.f;
        }
        DAUB_UNROLL
        for (int i = 1; i < count; ++i) {
            DAUB_UNROLL
            for (int other = 0; other < i; ++other) {
                const Vec3 apart = colors[i] - colors[other];
                const F likeness = max(1.f - dot(apart, apart) * (1 / square(tolerance)), 0.f);
                votes[i] += likeness;
                votes[other] += likeness;
            }
        }
        Vec3 sum{0.f, 0.f, 0.f};
        F total = 0.f;
        DAUB_UNROLL
        for (int i = 0; i < count; ++i) {
            const F weight = square(votes[i]);
            sum = sum + colors[i] * weight;
            total += weight;
        }
        out.set(p, sum * (1.f / total));
    }
};
DAUB_PIXEL_KERNEL(ChooseCellColor)

/// Darkens the pixel on the darker side of each strong edge, which gives lines one pixel wide.
struct OutlineCells {
    Input in;
    Output out;
    float amount;
    float threshold;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 own = in.rgb(p);
        const F step = max(max(rise(own, in.rgb_near(p, -1, 0)), rise(own, in.rgb_near(p, 1, 0))),
                           max(rise(own, in.rgb_near(p, 0, -1)), rise(own, in.rgb_near(p, 0, 1))));
        out.set(p, own * (1.f - amount * ease(step * (1 / threshold) - 0.5f)));
    }

    DAUB_INLINE static F rise(Vec3 own, Vec3 other) {
        return length(other - own) * 0.57735f * saturate(luminance(other - own) * 16.f);
    }
};
DAUB_PIXEL_KERNEL(OutlineCells)

/// Repeats each column `factor` times.
struct WidenCells {
    Input in;
    Output out;
    float factor;

    DAUB_INLINE void operator()(Pixel p) const {
        const I column = to_int(p.center().x / factor);
        out.set(p, Columns(min(column, in.width - 1), in.width).read(in.row(p.y, p.channel)));
    }
};
DAUB_CHANNEL_KERNEL(WidenCells)

}  // namespace daub::kernels::inline DAUB_ISA
