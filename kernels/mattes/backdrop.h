// What lies behind the characters, with its texture.
#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// RememberBackground with a Catmull-Rom filter, since a linear one blurs the memory a little more in every frame.
struct RememberSharply {
    Output color_out;
    Output sureness_out;
    Input picture;
    Input visible;
    Input motion;
    Input old_color;
    Input old_sureness;
    Input cut;
    float keep;

    DAUB_INLINE void operator()(Pixel p) const {
        const F seen = visible.at(p, 0);
        Vec3 color = picture.rgb(p) * seen;
        F sureness = seen;
        if (any(seen < 1.f)) {
            const Vec2 before = p.center() + motion.xy(p);
            const M on_screen = min(before.x, before.y) > 0.f && before.x < to_float(picture.width) &&
                                before.y < to_float(picture.height);
            const F share = select(on_screen, (1.f - seen) * keep, F(0.f));
            Vec3 old{0.f, 0.f, 0.f};
            F was_sure = 0.f;
            if (!cut || !(cut.value(0, 0) > 0)) {
                old = {cubic(old_color, before, 0), cubic(old_color, before, 1), cubic(old_color, before, 2)};
                was_sure = cubic(old_sureness, before, 0);
            }
            color = select(seen < 1.f, color + old * share, color);
            sureness = select(seen < 1.f, seen + was_sure * share, seen);
        }
        color_out.set(p, color);
        sureness_out.set(p, sureness);
    }

    /// Held between the four nearest values, so that ringing cannot build up.
    DAUB_INLINE static F cubic(const Input& in, Vec2 place, int channel) {
        const F x = clamp(place.x - 0.5f, 0.f, to_float(in.width - 1));
        const F y = clamp(place.y - 0.5f, 0.f, to_float(in.height - 1));
        F rows[4];
        F low = 1e30f, high = -1e30f;
        DAUB_UNROLL
        for (int row = 0; row < 4; ++row) {
            F values[4];
            gather_run(in.plane(channel), in.row_index(to_int(y) + (row - 1)), to_int(x) - 1, in.width, values);
            rows[row] = spline(values, fract(x));
            if (row == 1 || row == 2)
                low = min(low, min(values[1], values[2])), high = max(high, max(values[1], values[2]));
        }
        return clamp(spline(rows, fract(y)), low, high);
    }

    DAUB_INLINE static F spline(const F (&v)[4], F t) {
        return v[1] + 0.5f * t *
                          (v[2] - v[0] +
                           t * (2.f * v[0] - 5.f * v[1] + 4.f * v[2] - v[3] + t * (3.f * (v[1] - v[2]) + v[3] - v[0])));
    }
};
DAUB_PIXEL_KERNEL(RememberSharply)

/// Gives what was never seen the detail of the nearest place beside it that was. The distances are fixed, so borrowed
/// detail moves as the scenery does, and lines that are level run on.
struct BorrowDetail {
    static constexpr int distances = 3;
    Output out;
    Input smooth;   ///< what is known, with the rest filled in smoothly
    Input blurred;  ///< the same without its detail
    Input sureness;
    Input lendable;  ///< 1 well inside what is known
    int nearest;     ///< pixels

    DAUB_INLINE void operator()(Pixel p) const {
        const F missing = saturate(1.f - 2.f * sureness.at(p, 0));
        if (!any(missing > 0.f)) return out.set(p, smooth.rgb(p));
        Vec3 detail{0.f, 0.f, 0.f};
        F wanted = missing;
        // Each distance repeats the strip beside the characters once more, so there are few.
        for (int tap = 0, distance = nearest; tap < 2 * distances; distance += tap % 2 * distance * 3 / 2, ++tap) {
            const int dx = tap % 2 == 0 ? distance : -distance;
            const I x = p.column() + dx;
            const F share = select(x >= 0 && x < out.width, wanted * lendable.near(p, dx, 0), F(0.f));
            detail = detail + (smooth.rgb_near(p, dx, 0) - blurred.rgb_near(p, dx, 0)) * share;
            wanted -= share;
        }
        const Vec3 sum = smooth.rgb(p) + detail;
        out.set(p,
                select(missing > 0.f, Vec3{max(sum.x, F(0.f)), max(sum.y, F(0.f)), max(sum.z, F(0.f))}, smooth.rgb(p)));
    }
};
DAUB_PIXEL_KERNEL(BorrowDetail)

}  // namespace daub::kernels::inline DAUB_ISA
