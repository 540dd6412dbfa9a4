#pragma once

#include "kernels/dialect/block_kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// How the picture moves as a whole, in pixels. It is state, so a change needs a migration of checkpoints.
struct Drift {
    Float2 place;  ///< the sum of all steps, wrapped to a period
    Float2 step;   ///< from the frame before
    Float2 usual;  ///< the motion of late, in its own pixels
};

/// From 0 up to, but not including, `period`.
DAUB_INLINE float wrapped(float x, float period) {
    const float rest = x - floor(x / period) * period;
    return rest >= 0 && rest < period ? rest : 0;
}

/// Takes the geometric median of a grid of motions, which is that of the background even when a third of it is hidden.
struct FollowDrift {
    Input motion;
    Array<Drift> drift;
    Float2 to_own_pixels;  ///< from the motion's
    Float2 period;
    bool is_estimated;

    static constexpr int columns = 12;
    static constexpr int rows = 8;
    static constexpr int rounds = 12;
    /// In the motion's pixels. Motions closer than this count alike, and a smaller step is noise.
    static constexpr float noise = 0.05f;
    /// Compression shakes an estimate by up to this much from frame to frame, which fine hatching would show.
    static constexpr float shake = 0.2f;

    static constexpr int threads = columns * rows;

    struct Shared {
        Float2 motions[threads];
        Sums<3, threads> sums;
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        block.each(columns * rows, [&](int i) {
            const int x = (2 * (i % columns) + 1) * motion.width / (2 * columns);
            const int y = (2 * (i / columns) + 1) * motion.height / (2 * rows);
            shared.motions[i] = {clamp(motion.value(x, y, 0), -1e4f, 1e4f), clamp(motion.value(x, y, 1), -1e4f, 1e4f)};
        });
        float(&totals)[3] = shared.sums.totals;
        Float2 middle{0, 0};
        // Weiszfeld's iteration, from the mean.
        for (int round = 0; round < rounds; ++round) {
            block.each(3, [&](int sum) { totals[sum] = 0; });
            block.add_up(shared.sums, columns * rows, [&](int i, auto add) {
                const Float2 moved = shared.motions[i];
                const float weight = round == 0 ? 1 : 1 / max(length(moved - middle), noise);
                add(0, moved.x * weight), add(1, moved.y * weight), add(2, weight);
            });
            middle = block.take(Float2{totals[0], totals[1]} / totals[2]);
        }
        block.once([&] { follow(middle); });
    }

    DAUB_INLINE void follow(Float2 middle) const {
        const float change = length(middle - drift[0].usual);
        if (is_estimated) middle = mix(drift[0].usual, middle, clamp(change / shake - 1, 0.12f, 1.f));
        // Motion points backwards.
        const Float2 step = length(middle) < noise ? Float2{0, 0} : middle * to_own_pixels * -1.f;
        // Also at rest, since the period may have changed.
        const Float2 place = drift[0].place + step;
        drift[0] = {{wrapped(place.x, period.x), wrapped(place.y, period.y)}, step, middle};
    }
};
DAUB_BLOCK_KERNEL(FollowDrift)

}  // namespace daub::kernels::inline DAUB_ISA
