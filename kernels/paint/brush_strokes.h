#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/random.h"

namespace daub::kernels::inline DAUB_ISA {

/// A normal map of ribbons of paint, laid over each other in coats. Each coat is a grid with one ribbon inside each
/// cell, so a pixel looks at one ribbon a coat.
struct BrushStrokes {
    Output out;
    std::uint32_t seed;
    float half_length;
    float half_width;
    float bristle_width;
    float bristles;
    float angle;  ///< turns
    float swirl;
    int coats;

    DAUB_INLINE void operator()(Pixel p) const {
        // From the top coat down, so that the work stops where the paint is opaque.
        Vec2 slope{0.f, 0.f};
        F open = 1.f;
        for (int coat = 0; coat < coats && any(open > 0.f); ++coat) lay(p.center(), hash(seed, coat), slope, open);
        const Vec2 tilt = slope / max(length(slope) * (1 / 0.97f), 1.f);
        out.set(p, Vec3{tilt.x, tilt.y, sqrt(1.f - dot(tilt, tilt))} * 0.5f + 0.5f);
    }

    DAUB_INLINE void lay(Vec2 place, std::uint32_t coat, Vec2& slope, F& open) const {
        const float cell_size = 2.1f * length(Float2{half_length, half_width});
        const Float2 origin{uniform_byte(coat, 0), uniform_byte(coat, 1)};
        const Vec2 in_cells = place * (1 / cell_size) + origin;
        const Vec2 cell{floor(in_cells.x), floor(in_cells.y)};
        const U ribbon = hash(hash(coat, to_int(cell.y)), to_int(cell.x));
        const Vec2 offset = (in_cells - cell - 0.5f) * cell_size;

        // Neighbouring ribbons follow one slowly turning direction, as a painter's arm does.
        const F flow = value_noise(seed, (cell - origin) * 0.22f) - 0.5f;
        const F turn = angle + (flow * 0.7f + (uniform_byte(ribbon, 0) - 0.5f) * 0.12f) * swirl;
        const Vec2 along{cos_turns(turn), sin_turns(turn)};
        const Vec2 across{-along.y, along.x};
        const F u = dot(offset, along) / (half_length * (0.6f + 0.4f * uniform_byte(ribbon, 1)));
        const F aside = dot(offset, across) - (u * u - 0.5f) * (uniform_byte(ribbon, 2) - 0.5f) * (half_length * 0.4f);
        const F reach = half_width * (0.7f + 0.3f * uniform_byte(ribbon, 3)) * (1.f - 0.2f * square(u + 0.3f));
        const M near = abs(aside) < reach + 0.5f && abs(u) < 1.f && open > 0.f;
        if (!any(near)) return;

        // The brush lands with a round edge and lifts off bristle by bristle.
        const F v = aside / max(reach, 0.1f);
        const F groove = value_noise(ribbon, aside * (1 / bristle_width)) - 0.5f;
        const F dragged = value_noise(ribbon + 1U, aside * (0.6f / bristle_width));
        const F ends = min(u + 1.f - 0.22f * v * v, 1.f - u - dragged * 0.45f - 0.15f * v * v);
        const F cover = saturate(reach + 0.5f - abs(aside)) * saturate(ends * (half_length * 0.5f));
        const F ridge = v * 0.3f + v * v * v * 0.25f + groove * bristles;
        const Vec2 tilt = across * ridge + along * (u * 0.5f + (dragged - 0.5f) * bristles * 0.8f);
        slope = select(near, slope + tilt * (cover * open), slope);
        open = select(near, open * (1.f - cover), open);
    }
};
DAUB_PIXEL_KERNEL(BrushStrokes)

}  // namespace daub::kernels::inline DAUB_ISA
