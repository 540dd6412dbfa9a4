#pragma once

#include "kernels/pixels/swatches.h"

// A shot's palette, by k-means. It is worked out in the shot's first frame, and from then on only mended.
namespace daub::kernels::inline DAUB_ISA {

struct Nearest {
    int swatch;
    float squared_distance;
};

/// Starts each swatch at the sample that is furthest from those before it, so that small bright things get one too.
struct SeedSwatches {
    SwatchSamples samples;
    Array<Swatches> swatches;
    Array<Nearest> nearest;
    Array<int> is_new;
    int count;

    DAUB_INLINE void operator()(int /*item*/) const {
        is_new[0] = swatches[0].count != count ? 1 : 0;
        if (is_new[0] == 0) return;
        swatches[0].count = count;
        int furthest = samples.count() / 2;
        for (int swatch = 0; swatch < count; ++swatch) {
            const Swatch chosen = swatches[0].entries[swatch] = samples[furthest];
            float longest = -1;
            for (int index = 0; index < samples.count(); ++index) {
                const float apart = squared_distance(samples[index].lab, chosen.lab);
                if (swatch == 0 || apart < nearest[index].squared_distance) nearest[index] = {swatch, apart};
                if (nearest[index].squared_distance > longest)
                    longest = nearest[index].squared_distance, furthest = index;
            }
        }
    }
};
DAUB_ITEM_KERNEL(SeedSwatches)

struct AssignSamples {
    SwatchSamples samples;
    Array<const Swatches> swatches;
    Array<const int> only_if;  ///< nothing for always
    Array<Nearest> nearest;

    DAUB_INLINE void operator()(int index) const {
        if (only_if && only_if[0] == 0) return;
        const Float3 lab = samples[index].lab;
        Nearest best{0, 3e38f};
        for (int swatch = 0; swatch < swatches[0].count; ++swatch) {
            const float apart = squared_distance(lab, swatches[0].entries[swatch].lab);
            if (apart < best.squared_distance) best = {swatch, apart};
        }
        nearest[index] = best;
    }
};
DAUB_ITEM_KERNEL(AssignSamples)

/// Moves each swatch to the mean of its samples: at once in a new shot, and else by `rate` of what is beyond a margin.
struct MoveSwatches {
    SwatchSamples samples;
    Array<const Nearest> nearest;
    Array<const int> is_new;
    Array<Swatches> swatches;
    float rate;

    /// Distances in Oklab: what a swatch may be off without moving, and what a sample must be off to get an unused one.
    static constexpr float margin = 0.012f;
    static constexpr float badly_served = 0.07f;

    DAUB_INLINE void operator()(int swatch) const {
        if (is_new[0] == 0 && rate == 0) return;
        Swatch sum{};
        int members = 0;
        // Each looks among other samples, so that two unused swatches seldom take the same colour.
        int worst = swatch % samples.count();
        for (int index = 0; index < samples.count(); ++index) {
            if (index % swatches[0].count == swatch &&
                nearest[index].squared_distance > nearest[worst].squared_distance)
                worst = index;
            if (nearest[index].swatch != swatch) continue;
            const Swatch sample = samples[index];
            sum = {sum.color + sample.color, sum.lab + sample.lab};
            ++members;
        }
        Swatch& own = swatches[0].entries[swatch];
        if (members == 0) {
            if (nearest[worst].squared_distance > square(badly_served)) own = samples[worst];
            return;
        }
        const Swatch mean{sum.color / to_float(members), sum.lab / to_float(members)};
        const float off = length(mean.lab - own.lab);
        const float share = is_new[0] != 0 ? 1 : rate * max(1 - margin / max(off, margin), 0.f);
        own = {mix(own.color, mean.color, share), mix(own.lab, mean.lab, share)};
    }
};
DAUB_ITEM_KERNEL(MoveSwatches)

}  // namespace daub::kernels::inline DAUB_ISA
