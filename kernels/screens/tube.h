#pragma once

#include "kernels/dialect/kernel.h"

// A picture tube. Moire comes from a pattern's harmonics, so the lines and the mask are each one pure wave. The lines
// fade where they would lie too close for the pixels, and the mask has a period of whole pixels and is not curved.
namespace daub::kernels::inline DAUB_ISA {

/// One row of stripes from -1 to 1, each channel a third of a period after the one before.
struct PhosphorStripes {
    Output out;
    float period;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, cos_turns(to_float(p.column()) / period - to_float(p.channel) / 3));
    }
};
DAUB_CHANNEL_KERNEL(PhosphorStripes)

struct Tube {
    Input signal;  ///< one row a line
    Input stripes;
    Output out;
    float curvature;
    float corner;  ///< the radius of the glass's corners, in pixels
    float beam;    ///< how dark it is between lines
    float mask;
    float vignette;

    /// In pixels a line: where lines have faded away, and where they are whole.
    static constexpr float closest = 2.1f;
    static constexpr float clear = 2.7f;

    DAUB_INLINE void operator()(Pixel p) const {
        const Float2 half{to_float(out.width) / 2, to_float(out.height) / 2};
        const Vec2 flat = (p.center() - half) * (Float2{1, 1} / half);
        const Vec2 bulge{1.f + square(flat.y) * (curvature * half.y / half.x), 1.f + square(flat.x) * curvature};
        const Vec2 bent = flat * bulge;
        const F line = (bent.y + 1.f) * (to_float(signal.height) / 2) - 0.5f;
        const F above = floor(line);
        const F pitch = to_float(out.height) / to_float(signal.height) / bulge.y;
        const F shown = saturate((pitch - closest) * (1 / (clear - closest)));
        const F between = mix(line - above, ease(line - above), shown);
        const Footprint tap = signal.footprint({(bent.x + 1.f) * (to_float(signal.width) / 2), above + between + 0.5f});

        const F lines = cos_turns(line) * shown * beam;
        const F light = inside(bent, half) * (1.f - vignette * square(dot(bent, bent) * 0.5f));
        for (int channel = 0; channel < out.channels; ++channel) {
            const F value = saturate(signal.sample(tap, channel));
            // A bright beam is wider and leaves less of a gap, so neither wave takes a value beyond 0 or 1.
            const F scanned = ripple(value, lines, beam * shown);
            const F striped = stripes ? ripple(scanned, stripes.at({p.x, 0, channel}) * mask, F(mask)) : scanned;
            out.set(p.in_channel(channel), striped * light);
        }
    }

    DAUB_INLINE static F ripple(F value, F wave, F height) {
        constexpr float left_in_white = 0.12f;
        return value * (1.f + wave * (1.f - value * (1 - left_in_white)) - height * value * left_in_white);
    }

    /// The share of a pixel that is on the glass.
    DAUB_INLINE F inside(Vec2 bent, Float2 half) const {
        if (curvature == 0 && corner == 0) return 1.f;
        const Vec2 beyond{max(abs(bent.x) * half.x - (half.x - corner - 1), 0.f),
                          max(abs(bent.y) * half.y - (half.y - corner - 1), 0.f)};
        return saturate((corner + 1.5f - length(beyond)) * (1 / 1.5f));
    }
};
DAUB_PIXEL_KERNEL(Tube)

}  // namespace daub::kernels::inline DAUB_ISA
