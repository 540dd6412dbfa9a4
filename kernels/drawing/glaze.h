#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

// Watercolour is laid in glazes, each a thin even wash over those before, whose pigment gathers at its rim as it dries.
namespace daub::kernels::inline DAUB_ISA {

DAUB_INLINE F paint_needed(Vec3 rgb) { return 1.f - (luminance(rgb) + min(min(rgb.x, rgb.y), rgb.z)) * 0.5f; }

/// How many glazes each pixel needs. A whole number is the edge of one.
struct CountGlazes {
    Input in;
    Input grain;
    Output out;
    float glazes;
    float bare;  ///< what needs less paint than this gets none

    DAUB_INLINE void operator()(Pixel p) const {
        const F needed = paint_needed(saturate(in.rgb(p))) + (grain ? grain.at(p) : F(0.f));
        out.set(p, (needed - bare) * glazes);
    }
};
DAUB_PIXEL_KERNEL(CountGlazes)

struct LayGlazes {
    Input in;
    Input count;
    Input wetness;
    Output out;
    float glazes;
    float bare;
    float flatness;  ///< how far a glaze is even, and does not follow the picture's shading
    float rim;
    float rim_width;  ///< pixels

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = saturate(in.rgb(p));
        const F level = count.at(p);
        const Vec2 slope{count.near(p, 1, 0) - count.near(p, -1, 0), count.near(p, 0, 1) - count.near(p, 0, -1)};
        const F edge = max(round(level), 0.f);
        const F past = level - edge;
        const F pixels_inside = past / clamp(length(slope) * 0.5f, 0.004f, 0.5f);
        const F is_inside = saturate(pixels_inside * 0.8f + 0.5f);
        const F dry = wetness ? 1.f - saturate(wetness.at(p)) : F(1.f);
        // On wet paper a glaze has no edge.
        const F stepped = (is_inside - 0.5f - clamp(past, -0.5f, 0.5f)) * (flatness * dry);
        const F gathered = is_inside * square(saturate(1.f - pixels_inside * (1 / rim_width))) *
                           saturate(2.f - 4.f * past) * (rim * dry);
        const F needed = paint_needed(rgb);
        const F painted = select(edge > 0.f, F(1.f), mix(saturate(level + 0.5f), is_inside, dry));
        const F laid = max(needed + (stepped + gathered) * (1 / glazes), 0.f) * painted;
        // The colour model of Bousseau et al. (2006), for the density that turns the one amount into the other.
        const F extra = clamp((laid - needed) / (needed * (1.f - needed) + 0.04f), -1.f, 1.5f);
        const Vec3 color = saturate(rgb - (rgb - rgb * rgb) * extra);
        out.set(p, mix(Vec3{1.f, 1.f, 1.f}, color, painted));
    }
};
DAUB_PIXEL_KERNEL(LayGlazes)

}  // namespace daub::kernels::inline DAUB_ISA
