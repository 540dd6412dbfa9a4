#pragma once

#include "kernels/dialect/color.h"
#include "kernels/steady/patches.h"

namespace daub::kernels::inline DAUB_ISA {

/// Shades with layers of pencil strokes. Each patch has its own strokes at its own slant, as a hand lays them in small
/// groups. A stroke appears at its own tone and stays as the tone darkens, as in tonal art maps (Praun et al. 2001).
struct Hatch {
    static constexpr int layers = 3;
    static constexpr int slants = 8;

    Input in;
    Patches patches;
    Output out;
    Float2 across[layers][slants];  ///< square to the strokes, in spacings a pixel
    float starts[layers];           ///< the darkness at which each layer begins
    float sharpness;                ///< of a stroke's edge: pixels a spacing
    float half_width;               ///< in spacings
    float smudge;
    float colored;
    Float3 lead;
    Float3 paper;
    std::uint32_t seed;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = saturate(in.rgb(p));
        // A pencil of a strong colour is pressed hard, however light that colour is.
        const F palest = min(min(rgb.x, rgb.y), rgb.z);
        const F darkness = 1.f - mix(luminance(rgb), palest, 0.6f * colored);
        F bare = 1.f - smudge * darkness * darkness;
        for (int layer = 0; layer < layers && any(darkness > starts[layer]); ++layer) {
            const F depth = max(darkness - starts[layer], 0.f);
            const F pressure = min(depth * 6.f, 0.42f + 0.55f * darkness);
            for (PatchColumns column(patches, p); column; ++column) {
                bare *= 1.f - stroke(p, column[0], layer, depth) * pressure;
                bare *= 1.f - stroke(p, column[1], layer, depth) * pressure;
            }
        }
        // The colour which, laid as thickly as the darkness asks, would give the pixel's own.
        const Vec3 own = saturate(Vec3{1.f, 1.f, 1.f} - (Vec3{1.f, 1.f, 1.f} - rgb) * (1.f / (darkness + 0.08f)));
        out.set(p, mix(mix(to_lanes(lead), own * 0.8f + lead * 0.5f, colored), to_lanes(paper), bare));
    }

    /// How far the nearest stroke of a patch covers each pixel.
    DAUB_INLINE F stroke(Pixel p, const Patch& patch, int layer, F depth) const {
        const std::uint32_t patch_bits = hash(seed, patch.number * layers + layer);
        const Float2 normal = across[layer][patch_bits % slants];
        const F place = dot(p.center() - patch.origin, normal) + uniform(patch_bits);
        const F line = round(place);
        const U bits = hash(patch_bits, to_int(line));
        const F away = abs(place - line - (uniform_byte(bits, 0) - 0.5f) * 0.36f);
        // Each stroke needs another share of the pixel, so they end at different places, and overlaps are no darker.
        const F reach = saturate(
            (patch.across * patch.down * min(0.55f + depth * 2.5f, 1.3f) - uniform_byte(bits, 1) * 0.7f) * 5.f);
        return saturate((half_width - away) * sharpness + 0.5f) * reach * (0.55f + 0.45f * uniform_byte(bits, 2));
    }
};
DAUB_PIXEL_KERNEL(Hatch)

}  // namespace daub::kernels::inline DAUB_ISA
