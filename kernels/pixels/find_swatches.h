#pragma once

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
                if (swatch == 0 || apart < nearest[index].squared_distance) nearest[index] = {swatch, apart, 0};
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

    DAUB_INLINE void operator()(int swatch) const {
        if (is_new[0] == 0 && rate == 0) return;
        Swatch sum{};
        float total = 0;
        float missed = 0;
        for (int index = 0; index < samples.count(); ++index) {
            if (nearest[index].swatch != swatch) continue;
            const Swatch sample = samples[index];
            const float weight = weight_of(sample.lab);
            sum = {sum.color + sample.color * weight, sum.lab + sample.lab * weight};
            total += weight;
            missed += weight * (nearest[index].next_squared_distance - nearest[index].squared_distance);
        }
        if ((total == 0 || swatch % turns == turn) && jumps(swatch, missed)) return;
        if (total == 0) return;
        Swatch& own = swatches[0].entries[swatch];
        const Swatch mean{sum.color / total, sum.lab / total};
        const float off = length(mean.lab - own.lab);
        const float share = is_new[0] != 0 ? 1 : rate * max(1 - margin / max(off, margin), 0.f);
        own = {mix(own.color, mean.color, share), mix(own.lab, mean.lab, share)};
    }

    /// Vivid things draw the eye, however small they are.
    DAUB_INLINE static float weight_of(Float3 lab) { return 1 + 60 * (square(lab.y) + square(lab.z)); }

    DAUB_INLINE bool jumps(int swatch, float missed) const {
        // Each looks among other samples.
        int worst = swatch % samples.count();
        for (int index = swatch; index < samples.count(); index += swatches[0].count)
            worst = nearest[index].squared_distance > nearest[worst].squared_distance ? index : worst;
        if (nearest[worst].squared_distance < square(badly_served)) return false;
        const Swatch wanted = samples[worst];
        float gained = 0;
        for (int index = 0; index < samples.count(); ++index) {
            const Float3 lab = samples[index].lab;
            gained += weight_of(lab) * max(nearest[index].squared_distance - squared_distance(lab, wanted.lab), 0.f);
        }
        // Well above, so that it does not jump to and fro.
        if (gained <= 1.5f * missed) return false;
        swatches[0].entries[swatch] = wanted;
        return true;
    }
};
DAUB_ITEM_KERNEL(MoveSwatches)

}  // namespace daub::kernels::inline DAUB_ISA
