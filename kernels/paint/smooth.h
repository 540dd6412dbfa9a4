#pragma once

#include "kernels/dialect/span_kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Spore's listing 1.3: the brightest of four taps on a line. A span takes one tap at a time, since four taps' rows
/// and shares do not fit in the registers together.
struct Smooth {
    Input in;
    Output out;
    Tap taps[4];

    DAUB_INLINE void operator()(int x, int y, int count) const {
        if (widest_span == 1 && out.channels == 3) return take_colors({x, y, 0});
        for (int channel = 0; channel < out.channels; ++channel) {
            for (int done = 0; done < count; done += widest_span) {
                const Pixel first{x + done, y, channel};
                const int length = min(count - done, widest_span);
                alignas(64) float best[widest_span];
                take(first, length, taps[0], nullptr, best);
                for (int tap = 1; tap < 3; ++tap) take(first, length, taps[tap], best, best);
                take(first, length, taps[3], best, out.row(y, channel) + first.x);
            }
        }
    }

    /// A GPU thread has one pixel, so it shares each tap's place among the channels instead.
    DAUB_INLINE void take_colors(Pixel p) const {
        Vec3 best = tap_colors(p, taps[0]);
        for (int index = 1; index < 4; ++index) {
            const Vec3 value = tap_colors(p, taps[index]);
            best = {max(best.x, value.x), max(best.y, value.y), max(best.z, value.z)};
        }
        out.set(p, best);
    }

    DAUB_INLINE Vec3 tap_colors(Pixel p, Tap tap) const {
        Vec3 value = across_colors(p, tap, tap.dy);
        if (tap.share_y != 0) value = mix(value, across_colors(p, tap, tap.dy + 1), tap.share_y);
        return value;
    }

    DAUB_INLINE Vec3 across_colors(Pixel p, Tap tap, int dy) const {
        const Vec3 left = in.rgb_near(p, tap.dx, dy);
        return tap.share_x == 0 ? left : mix(left, in.rgb_near(p, tap.dx + 1, dy), tap.share_x);
    }

    /// A tap's two rows, and where in them a span starts.
    struct Reach {
        const float* top;
        const float* bottom;
        int x;
        int width;
        Tap tap;

        template <bool clamps>
        DAUB_INLINE F read(const float* row, int i) const {
            return clamps ? load_clamped(row, x + i, width) : load(row + x, i);
        }
        template <bool clamps>
        DAUB_INLINE F across(const float* row, int i, bool blends) const {
            return blends ? mix(read<clamps>(row, i), read<clamps>(row, i + 1), tap.share_x) : read<clamps>(row, i);
        }
        /// Inlined with constant `blends_x` and `blends_y`, this is a loop with no tests.
        template <bool clamps>
        DAUB_INLINE void take(int length, const float* best, float* to, bool blends_x, bool blends_y) const {
            for (int i = 0; i < length; i += lane_count) {
                F value = across<clamps>(top, i, blends_x);
                if (blends_y) value = mix(value, across<clamps>(bottom, i, blends_x), tap.share_y);
                store(to, i, best != nullptr ? max(load(best, i), value) : value);
            }
        }
    };

    DAUB_INLINE void take(Pixel first, int length, Tap tap, const float* best, float* to) const {
        const Reach reach{in.row(first.y + tap.dy, first.channel), in.row(first.y + tap.dy + 1, first.channel),
                          first.x + tap.dx, in.width, tap};
        if (reach.x < -readable_apron || reach.x + length + lane_count > in.width + readable_apron) {
            reach.take<true>(length, best, to, tap.share_x != 0, tap.share_y != 0);
        } else if (tap.share_x != 0) {
            tap.share_y != 0 ? reach.take<false>(length, best, to, true, true)
                             : reach.take<false>(length, best, to, true, false);
        } else {
            tap.share_y != 0 ? reach.take<false>(length, best, to, false, true)
                             : reach.take<false>(length, best, to, false, false);
        }
    }
};
DAUB_SPAN_KERNEL(Smooth)

}  // namespace daub::kernels::inline DAUB_ISA
