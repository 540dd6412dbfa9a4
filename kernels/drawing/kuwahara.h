#pragma once

#include "kernels/dialect/fused_multiply.h"
#include "kernels/drawing/tensor.h"

namespace daub::kernels::inline DAUB_ISA {

/// The anisotropic Kuwahara filter with polynomial weights (Kyprianidis, Kang and Doellner 2009 and 2010). An ellipse
/// along the grain is cut into eight sectors, and the result is the mean of those whose colour varies least.
struct Kuwahara {
    Input in;
    Input tensor;
    Output out;
    float radius;
    float stretch;    ///< a straight edge makes the ellipse 1 + this times as long, and as many times narrower
    float overlap;    ///< the paper's zeta: how far the sectors share the middle
    float narrowing;  ///< the paper's eta
    float variance_scale;
    int reach;

    static constexpr int sectors = 8;
    static constexpr int pairs = sectors / 2;

    /// Colours are taken less the pixel's own, which keeps the variances precise.
    struct Moments {
        Vec3 color;
        F squared;

        DAUB_INLINE void add(F weight, const Moments& tap) {
            color = {fma(weight, tap.color.x, color.x), fma(weight, tap.color.y, color.y),
                     fma(weight, tap.color.z, color.z)};
            squared = fma(weight, tap.squared, squared);
        }
        DAUB_INLINE Moments plus(const Moments& other) const { return {color + other.color, squared + other.squared}; }
        DAUB_INLINE Moments minus(const Moments& other) const { return {color - other.color, squared - other.squared}; }
    };

    /// Opposite taps have the same weights in opposite sectors. Keeping the sum and the difference of two such sectors
    /// halves the products.
    struct Pair {
        Moments sum;
        Moments difference;
        F total;  ///< of either sector's weights
    };

    DAUB_INLINE void operator()(Pixel p) const {
        const Grain grain = grain_of(tensor.rgb(p));
        const F growth = 1.f + grain.anisotropy * stretch;
        const Vec2 to_length = grain.along * (1.f / (growth * radius));
        const Vec2 to_width = Vec2{-grain.along.y, grain.along.x} * (growth * (1 / radius));
        const Vec3 middle = in.rgb(p);
        const Moments none{{0.f, 0.f, 0.f}, 0.f};
        Pair sums[pairs];
        DAUB_UNROLL
        for (int k = 0; k < pairs; ++k) sums[k] = {none, none, 1.f / sectors};

        for (int dy = 0; dy <= reach; ++dy) {
            const int widest = to_int(sqrt(max(square(radius * (1 + stretch)) - to_float(dy * dy), 0.f)));
            for (int dx = dy == 0 ? 1 : -widest; dx <= widest; ++dx) {
                const Float2 offset{to_float(dx), to_float(dy)};
                const Vec2 v{dot(to_length, offset), dot(to_width, offset)};
                const F inside = 1.f - dot(v, v);
                if (!any(inside > 0.f)) continue;
                const Vec3 here = in.rgb_near(p, dx, dy) - middle;
                const Vec3 opposite = in.rgb_near(p, -dx, -dy) - middle;
                add_taps(v, square(max(inside, 0.f)), {here, dot(here, here)}, {opposite, dot(opposite, opposite)},
                         sums);
            }
        }

        Vec3 change{0.f, 0.f, 0.f};
        F total = 0.f;
        DAUB_UNROLL
        for (int k = 0; k < sectors; ++k) {
            const Pair& pair = sums[k / 2];
            const Moments twice = k % 2 == 0 ? pair.sum.plus(pair.difference) : pair.sum.minus(pair.difference);
            const F inverse = 0.5f / pair.total;
            const Vec3 mean = twice.color * inverse;
            const F variance = clamp((twice.squared * inverse - dot(mean, mean)) * variance_scale, 0.f, 1e6f);
            const F weight = 1.f / (1.f + square(square(variance)));
            change = change + mean * weight;
            total += weight;
        }
        out.set(p, middle + change * (1.f / total));
    }

    DAUB_INLINE void add_taps(Vec2 v, F window, const Moments& here, const Moments& opposite,
                              Pair (&sums)[pairs]) const {
        const Vec2 turned = Vec2{v.x - v.y, v.x + v.y} * 0.70710678f;
        const Vec2 axes[pairs] = {v, {v.y, v.x}, turned, {turned.y, turned.x}};
        F both[pairs], apart[pairs];
        DAUB_UNROLL
        for (int k = 0; k < pairs; ++k) {
            const F beside = fma(square(axes[k].y), F(-narrowing), F(overlap));
            const F ahead = square(max(beside + axes[k].x, 0.f)), behind = square(max(beside - axes[k].x, 0.f));
            both[k] = ahead + behind;
            apart[k] = ahead - behind;
        }
        const F scale = window / max((both[0] + both[1]) + (both[2] + both[3]), 1e-20f);
        const Moments sum = here.plus(opposite), difference = here.minus(opposite);
        DAUB_UNROLL
        for (int k = 0; k < pairs; ++k) {
            sums[k].total += both[k] * scale;
            sums[k].sum.add(both[k] * scale, sum);
            sums[k].difference.add(apart[k] * scale, difference);
        }
    }
};
DAUB_PIXEL_KERNEL(Kuwahara)

/// Takes a coarser level's result, but for the details that it has lost (after Kyprianidis 2011).
struct KeepDetails {
    Input in;
    Input coarse;
    Output out;
    float tolerance;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 lost = in.rgb(p) - coarse.rgb(p);
        out.set(p, coarse.rgb(p) + lost * ease(length(lost) * (1 / tolerance) - 0.5f));
    }
};
DAUB_PIXEL_KERNEL(KeepDetails)

}  // namespace daub::kernels::inline DAUB_ISA
