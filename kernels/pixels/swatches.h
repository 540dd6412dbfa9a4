#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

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

    DAUB_INLINE void operator()(int /*item*/) const {
        Swatches& swatches = out[0];
        int count = 0;
        int last = 0;
        for (int index = 0; index < samples.count() && count <= Swatches::most; ++index) {
            if (alpha && alpha.value(index % alpha.width, index / alpha.width) < 0.5f) continue;
            const Swatch sample = samples[index];
            // The next sample mostly has the same colour, or the next in the list.
            int tried = 0;
            for (; tried < count && squared_distance(swatches.entries[last].color, sample.color) > 0; ++tried)
                last = last + 1 < count ? last + 1 : 0;
            if (tried < count) continue;
            last = count;
            if (count < Swatches::most) swatches.entries[count] = sample;
            ++count;
        }
        found[0] = count;
        if (count == 0) swatches.entries[0] = {};
        swatches.count = clamp(count, 1, Swatches::most);
        swatches.is_ramp = swatches.count <= longest_ramp ? 1 : 0;
        if (swatches.is_ramp != 0) spread_by_lightness(swatches);
    }

    DAUB_INLINE static void spread_by_lightness(Swatches& swatches) {
        Swatch* entries = swatches.entries;
        for (int next = 1; next < swatches.count; ++next) {
            const Swatch moved = entries[next];
            int place = next;
            for (; place > 0 && entries[place - 1].lab.x > moved.lab.x; --place) entries[place] = entries[place - 1];
            entries[place] = moved;
        }
        for (int i = 0; i < swatches.count; ++i)
            entries[i].lab = {to_float(i) / to_float(max(swatches.count - 1, 1)), 0, 0};
    }
};
DAUB_ITEM_KERNEL(ListSwatches)

}  // namespace daub::kernels::inline DAUB_ISA
