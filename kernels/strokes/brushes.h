#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/random.h"

namespace daub::kernels::inline DAUB_ISA {

/// Marks of one kind of brush, one above the other. Grey is the thickness of the paint; the brush lands on the left.
struct BrushMarks {
    enum Kind : int { bristle, dry, knife, round };

    Output out;
    Kind kind;
    int count;

    DAUB_INLINE void operator()(Pixel p) const {
        const int rows = out.height / count;
        const std::uint32_t seed = hash(hash(11U, static_cast<int>(kind)), p.y / rows);
        const F u = p.center().x * (2 / to_float(out.width)) - 1.f;
        const F v = (to_float(p.y % rows) + 0.5f) * (2 / to_float(rows)) - 1 +
                    (value_noise(seed, u * 1.7f + 9.f) - 0.5f) * 0.14f;

        // Each hair runs the length of the mark, and runs dry sooner or later.
        const float hairs = kind == knife ? 2.f : (kind == dry ? 7.5f : 5.f);
        const F hair = value_noise(seed + 1, Vec2{u * 0.7f + 9.f, v * hairs + 20.f}) * 0.65f +
                       value_noise(seed + 2, Vec2{u * 1.3f + 9.f, v * hairs * 2.3f + 40.f}) * 0.35f;
        const F load = value_noise(seed + 3, v * hairs * 0.9f + 20.f);
        const float dryness = kind == dry ? 1.3f : (kind == knife ? 0.25f : 0.55f);
        const F tail = (0.97f - u - load * dryness * 0.75f - v * v * 0.2f) * (1.6f / dryness);
        const F head = (u + 0.97f -
                        (kind == knife ? (v + 1.f) * (0.2f * uniform(seed))
                                       : v * v * (kind == round ? 0.45f : 0.22f) + hair * 0.08f)) *
                       9.f;
        const F taper =
            kind == round ? 0.92f - 0.75f * square(saturate(u * 0.6f + 0.4f)) : 0.92f - 0.18f * square(u * 0.5f + 0.5f);
        const F side = (taper - abs(v) - value_noise(seed + 4, Vec2{u * 4.f + 9.f, v + 9.f}) * 0.1f) *
                       (kind == knife ? 7.f : 4.5f);

        // The brush pushes paint to its sides and leaves most where it lands.
        const F body =
            (kind == dry ? 0.2f + 0.9f * hair : (kind == knife ? 0.62f + 0.2f * hair : 0.5f + 0.42f * hair)) +
            0.1f * v * v - 0.06f * u;
        out.set(p, saturate(body * ease(min(side, head)) * ease(tail)));
    }
};
DAUB_PIXEL_KERNEL(BrushMarks)

/// Thickness and its slopes along and across, as three bytes of one whole number, which one read then fetches.
struct PackBrushes {
    Input in;
    Output out;
    Float2 slope_scale;

    DAUB_INLINE void operator()(Pixel p) const {
        const F along = (in.near(p, -1, 0) - in.near(p, 1, 0)) * slope_scale.x,
                across = (in.near(p, 0, -1) - in.near(p, 0, 1)) * slope_scale.y;
        out.set(p, round(saturate(in.at(p)) * 255.f) + byte(along) * 256.f + byte(across) * 65536.f);
    }

    DAUB_INLINE static F byte(F slope) { return round(clamp(slope, -1.f, 1.f) * 127.f) + 128.f; }
};
DAUB_PIXEL_KERNEL(PackBrushes)

}  // namespace daub::kernels::inline DAUB_ISA
