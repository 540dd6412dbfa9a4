#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/dialect/color.h"

namespace daub::kernels::inline DAUB_ISA {

/// Into Ottosson's Oklab, where distances are near to what is seen.
struct ToOklab {
    Input in;
    Output out;

    /// Light that a screen reflects. Without it the noise in the darkest values would count as much as a change of hue.
    static constexpr float flare = 0.003f;
    /// A wrong hue looks worse in a flat patch than Oklab, which was fitted to small differences, says.
    static constexpr float hue_weight = 1.5f;

    DAUB_INLINE void operator()(Pixel p) const {
        const Matrix3 to_cones{{0.4122214708f, 0.5363325363f, 0.0514459929f},
                               {0.2119034982f, 0.6806995451f, 0.1073969566f},
                               {0.0883024619f, 0.2817188376f, 0.6299787005f}};
        const Matrix3 to_opponents{{0.2104542553f, 0.7936177850f, -0.0040720468f},
                                   {1.9779984951f, -2.4285922050f, 0.4505937099f},
                                   {0.0259040371f, 0.7827717662f, -0.8086757660f}};
        const Vec3 cones = to_cones * to_linear(saturate(in.rgb(p))) + flare;
        const Vec3 lab = to_opponents * Vec3{pow(cones.x, 1.f / 3), pow(cones.y, 1.f / 3), pow(cones.z, 1.f / 3)};
        out.set(p, lab * Float3{1, hue_weight, hue_weight});
    }
};
DAUB_PIXEL_KERNEL(ToOklab)

struct Swatch {
    Float3 color;
    Float3 lab;  ///< where it lies for matching
};

/// A palette. It is state, so a change needs a migration of checkpoints.
struct Swatches {
    static constexpr int most = 256;

    int count;
    int is_ramp;  ///< only lightness is matched: the swatches lie evenly from 0 to 1 on the first axis
    Swatch entries[most];
};

/// Some pixels' colours, numbered row by row.
struct SwatchSamples {
    Input colors;
    Input labs;

    DAUB_INLINE int count() const { return colors.width * colors.height; }
    DAUB_INLINE Swatch operator[](int index) const {
        const int x = index % colors.width, y = index / colors.width;
        return {saturate(Float3{colors.value(x, y, 0), colors.value(x, y, 1), colors.value(x, y, 2)}),
                {labs.value(x, y, 0), labs.value(x, y, 1), labs.value(x, y, 2)}};
    }
};

DAUB_INLINE float squared_distance(Float3 a, Float3 b) { return dot(a - b, a - b); }

/// Red, green and blue of each colour in turn.
struct ColorsToRow {
    Array<const float> colors;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, gather(colors.begin(), min(p.column(), out.width - 1) * 3 + p.channel));
    }
};
DAUB_CHANNEL_KERNEL(ColorsToRow)

/// Lists the different colours among the opaque samples.
struct ListSwatches {
    SwatchSamples samples;
    Input alpha;
    Array<Swatches> out;
    Array<int> found;  ///< how many, or one more than fit
    int longest_ramp;  ///< so few colours are matched by lightness

    static constexpr int threads = Swatches::most;

    struct Shared {
        Swatch listed[Swatches::most];
        Candidate candidates[threads];
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        int count = 0;
        for (int first = 0; first < samples.count() && count <= Swatches::most; first += threads) {
            PerThread<bool, threads> is_new;
            block.all(
                [&](int i) { is_new[i] = starts_color(first + i) && !is_among(first + i, shared.listed, count); });
            for (; count <= Swatches::most; ++count) {
                const int next =
                    block.best(shared.candidates, threads, 0, [&](int i) { return is_new[i] ? 1.f : 0.f; });
                if (next < 0) break;
                const Swatch sample = samples[first + next];
                block.all([&](int i) {
                    if (i == count) shared.listed[count] = sample;
                    is_new[i] = is_new[i] && !is_among(first + i, &sample, 1);
                });
            }
        }
        const int kept = clamp(count, 1, Swatches::most);
        const bool is_ramp = kept <= longest_ramp;
        block.once([&] {
            if (count == 0) shared.listed[0] = {};
            found[0] = count;
            out[0].count = kept, out[0].is_ramp = is_ramp ? 1 : 0;
        });
        block.each(kept, [&](int index) {
            Swatch swatch = shared.listed[index];
            const int place = is_ramp ? rank_by_lightness(shared.listed, kept, index) : index;
            if (is_ramp) swatch.lab = {to_float(place) / to_float(max(kept - 1, 1)), 0, 0};
            out[0].entries[place] = swatch;
        });
    }

    DAUB_INLINE bool is_opaque(int index) const {
        return !alpha || !(alpha.value(index % alpha.width, index / alpha.width) < 0.5f);
    }

    /// Most samples repeat the one before or above, and need not be sought in the list.
    DAUB_INLINE bool starts_color(int index) const {
        if (index >= samples.count() || !is_opaque(index)) return false;
        const auto repeats = [&](int other) {
            if (other < 0 || !is_opaque(other)) return false;
            const Float3 change = samples[other].color - samples[index].color;
            return change.x == 0 && change.y == 0 && change.z == 0;
        };
        return !repeats(index - 1) && !repeats(index - samples.colors.width);
    }

    DAUB_INLINE bool is_among(int index, const Swatch* swatches, int count) const {
        const Float3 color = samples[index].color;
        for (int i = 0; i < count; ++i) {
            if (!(squared_distance(swatches[i].color, color) > 0)) return true;
        }
        return false;
    }

    /// Those that are equally light keep their order.
    DAUB_INLINE static int rank_by_lightness(const Swatch* swatches, int count, int index) {
        const float own = swatches[index].lab.x;
        int rank = 0;
        for (int i = 0; i < count; ++i)
            rank += swatches[i].lab.x < own || (swatches[i].lab.x == own && i < index) ? 1 : 0;
        return rank;
    }
};
DAUB_BLOCK_KERNEL(ListSwatches)

}  // namespace daub::kernels::inline DAUB_ISA
