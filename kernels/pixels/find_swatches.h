#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/pixels/swatches.h"

// A shot's palette, by k-means. It is worked out in the shot's first frame, and from then on only mended.
namespace daub::kernels::inline DAUB_ISA {

struct Nearest {
    int swatch;
    float squared_distance;
    float next_squared_distance;  ///< to the second nearest
};

/// Starts each swatch at the sample that is furthest from those before it, so that small bright things get one too.
struct SeedSwatches {
    SwatchSamples samples;
    Array<Swatches> swatches;
    Array<Nearest> nearest;
    Array<int> is_new;
    int count;

    static constexpr int threads = 512;
    using Shared = Candidate[threads];

    DAUB_INLINE void operator()(Block<threads> block, Shared& room) const {
        const bool starts = block.take(swatches[0].count) != count;
        block.once([&] { is_new[0] = starts ? 1 : 0, swatches[0].count = count; });
        int furthest = samples.count() / 2;
        for (int swatch = 0; starts && swatch < count; ++swatch) {
            const Swatch chosen = samples[furthest];
            block.once([&] { swatches[0].entries[swatch] = chosen; });
            const int found = block.best(room, samples.count(), -1, [&](int index) {
                const float apart = squared_distance(samples[index].lab, chosen.lab);
                if (swatch == 0 || apart < nearest[index].squared_distance) nearest[index] = {swatch, apart, 0};
                return nearest[index].squared_distance;
            });
            if (found >= 0) furthest = found;
        }
    }
};
DAUB_BLOCK_KERNEL(SeedSwatches)

struct AssignSamples {
    SwatchSamples samples;
    Array<const Swatches> swatches;
    Array<const int> only_if;  ///< nothing for always
    Array<Nearest> nearest;

    DAUB_INLINE void operator()(int index) const {
        if (only_if && only_if[0] == 0) return;
        const Float3 lab = samples[index].lab;
        constexpr float far = 100;
        Nearest best{0, far, far};
        for (int swatch = 0; swatch < swatches[0].count; ++swatch) {
            const float apart = squared_distance(lab, swatches[0].entries[swatch].lab);
            best.next_squared_distance = min(best.next_squared_distance, max(apart, best.squared_distance));
            if (apart < best.squared_distance) best = {swatch, apart, best.next_squared_distance};
        }
        nearest[index] = best;
    }
};
DAUB_ITEM_KERNEL(AssignSamples)

/// Moves each swatch to the mean of its samples: at once in a new shot, and else by `rate` of what is beyond a margin.
/// One that would be little missed jumps to a colour that is badly served.
struct MoveSwatches {
    SwatchSamples samples;
    Array<const Nearest> nearest;
    Array<const int> is_new;
    Array<Swatches> swatches;
    float rate;
    int turn;  ///< below `turns`; if all could jump at once, they would land on the same colour

    static constexpr int turns = 4;
    /// Distances in Oklab: what a swatch may be off without moving, and what a sample must be off to draw one to it.
    static constexpr float margin = 0.012f;
    static constexpr float badly_served = 0.06f;

    static constexpr int threads = 512;
    /// The weighted colours and places take the first six.
    enum Sum { weights = 6, missed, sum_count };

    struct Shared {
        Sums<sum_count, threads> own;
        Sums<1, threads> gain;
        Candidate candidates[threads];
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        if (is_new[0] == 0 && rate == 0) return;
        const int swatch = block.item;
        float(&sums)[sum_count] = shared.own.totals;
        block.each(sum_count, [&](int sum) { sums[sum] = 0; });
        block.add_up(shared.own, samples.count(), [&](int index, auto add) {
            if (nearest[index].swatch != swatch) return;
            const Swatch sample = samples[index];
            const float weight = weight_of(sample.lab);
            add(0, sample.color.x * weight), add(1, sample.color.y * weight), add(2, sample.color.z * weight);
            add(3, sample.lab.x * weight), add(4, sample.lab.y * weight), add(5, sample.lab.z * weight);
            add(weights, weight);
            add(missed, weight * (nearest[index].next_squared_distance - nearest[index].squared_distance));
        });
        const float total = sums[weights];
        if ((total == 0 || swatch % turns == turn) && jumps(block, shared)) return;
        if (total == 0) return;
        block.once([&] {
            Swatch& own = swatches[0].entries[swatch];
            const Swatch mean{Float3{sums[0], sums[1], sums[2]} / total, Float3{sums[3], sums[4], sums[5]} / total};
            const float off = length(mean.lab - own.lab);
            const float share = is_new[0] != 0 ? 1 : rate * max(1 - margin / max(off, margin), 0.f);
            own = {mix(own.color, mean.color, share), mix(own.lab, mean.lab, share)};
        });
    }

    /// Vivid things draw the eye, however small they are.
    DAUB_INLINE static float weight_of(Float3 lab) { return 1 + 60 * (square(lab.y) + square(lab.z)); }

    DAUB_INLINE bool jumps(Block<threads> block, Shared& shared) const {
        // Each looks among other samples.
        const int swatch = block.item, step = swatches[0].count;
        const int found = block.best(shared.candidates, (samples.count() - swatch + step - 1) / step, -1,
                                     [&](int i) { return nearest[swatch + i * step].squared_distance; });
        const int worst = found < 0 ? swatch % samples.count() : swatch + found * step;
        if (nearest[worst].squared_distance < square(badly_served)) return false;
        const Swatch wanted = samples[worst];
        block.once([&] { shared.gain.totals[0] = 0; });
        block.add_up(shared.gain, samples.count(), [&](int index, auto add) {
            const Float3 lab = samples[index].lab;
            add(0, weight_of(lab) * max(nearest[index].squared_distance - squared_distance(lab, wanted.lab), 0.f));
        });
        // Well above, so that it does not jump to and fro.
        if (shared.gain.totals[0] <= 1.5f * shared.own.totals[missed]) return false;
        block.once([&] { swatches[0].entries[swatch] = wanted; });
        return true;
    }
};
DAUB_BLOCK_KERNEL(MoveSwatches)

}  // namespace daub::kernels::inline DAUB_ISA
