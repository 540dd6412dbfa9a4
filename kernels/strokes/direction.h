#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

// A line has no head or tail, so directions are averaged as vectors at twice their angle.

template <class T>
DAUB_INLINE Vector2<T> doubled(Vector2<T> v) {
    return {v.x * v.x - v.y * v.y, 2.f * v.x * v.y};
}

/// Of length 1.
template <class T>
DAUB_INLINE Vector2<T> halved(Vector2<T> twice) {
    const T size = length(twice) + 1e-20f;
    return normalize(select(twice.x >= 0.f, Vector2<T>{size + twice.x, twice.y}, Vector2<T>{twice.y, size - twice.x}) /
                     size);
}

/// Along the picture's edges, and as long as they are strong.
struct EdgeDirections {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        Vec2 sum{0.f, 0.f};
        for (int channel = 0; channel < 3; ++channel) {
            const Pixel at = p.in_channel(channel);
            const F falling = in.near(at, 1, 1) - in.near(at, -1, -1), rising = in.near(at, 1, -1) - in.near(at, -1, 1);
            const F across = (in.near(at, 1, 0) - in.near(at, -1, 0)) * 10.f + (falling + rising) * 3.f;
            const F down = (in.near(at, 0, 1) - in.near(at, 0, -1)) * 10.f + (falling - rising) * 3.f;
            sum = sum + doubled(Vec2{-down, across} * (1 / (32.f)) / sqrt(max(in.at(at), 0.f) + 0.1f));
        }
        out.set(p, sum);
    }
};
DAUB_PIXEL_KERNEL(EdgeDirections)

/// From red and green around 0.5.
struct UnpackDirections {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 direction = Vec2{saturate(in.at(p, 0)), saturate(in.at(p, 1))} * 2.f - 1.f;
        out.set(p, select(dot(direction, direction) > 0.01f, doubled(direction), Vec2{0.f, 0.f}));
    }
};
DAUB_PIXEL_KERNEL(UnpackDirections)

struct UnitDirections {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 twice = in.xy(p) * 1e6f;
        out.set(p, twice / max(length(twice), 1e-12f));
    }
};
DAUB_PIXEL_KERNEL(UnitDirections)

/// How much a finer picture differs from a coarser one, judged as the eye does: less in the bright than in the dark.
struct AddedDetail {
    Input coarse;
    Input middle;
    Input fine;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 color = middle.rgb(p);
        const F scale = 1.f / (0.25f + max(color.x + color.y + color.z, 0.f) * 0.5f);
        out.set(p, Vec2{length(color - coarse.rgb(p)), length(fine.rgb(p) - color)} * scale);
    }
};
DAUB_PIXEL_KERNEL(AddedDetail)

}  // namespace daub::kernels::inline DAUB_ISA
