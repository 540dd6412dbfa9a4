#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The products of the slopes across and down, summed over red, green and blue: xx, xy and yy.
struct SlopeProducts {
    Input in;
    Output out;

    /// Of a corner. With it the slope's direction is nearly exact at any angle (Jaehne, Scharr and Koerkel 1999).
    static constexpr float corner = 0.183f;

    DAUB_INLINE void operator()(Pixel p) const {
        Vec3 sum{0.f, 0.f, 0.f};
        DAUB_UNROLL
        for (int channel = 0; channel < 3; ++channel) {
            const Pixel q = p.in_channel(channel);
            const F falling = in.near(q, 1, 1) - in.near(q, -1, -1);
            const F rising = in.near(q, 1, -1) - in.near(q, -1, 1);
            const F x = (falling + rising) * (corner / 2) + (in.near(q, 1, 0) - in.near(q, -1, 0)) * (0.5f - corner);
            const F y = (falling - rising) * (corner / 2) + (in.near(q, 0, 1) - in.near(q, 0, -1)) * (0.5f - corner);
            sum = sum + Vec3{x * x, x * y, y * y};
        }
        out.set(p, sum);
    }
};
DAUB_PIXEL_KERNEL(SlopeProducts)

struct Grain {
    Vec2 along;    ///< the unit direction in which the picture changes least
    F anisotropy;  ///< 0 where no direction stands out, and 1 at a straight edge
};

/// From the eigenvectors and eigenvalues of a structure tensor. Where the picture is blank the grain runs diagonally.
DAUB_INLINE Grain grain_of(Vec3 tensor) {
    constexpr float faint = 1e-7f;
    const F spread = tensor.x - tensor.z;
    const F shear = 2.f * tensor.y + faint;
    const F gap = sqrt(spread * spread + shear * shear);
    // Either form is an eigenvector. Each vanishes for one direction, so the longer is taken.
    const Vec2 along = select(spread > 0.f, Vec2{-shear, gap + spread}, Vec2{gap - spread, -shear});
    return {normalize(along), saturate(gap / (abs(tensor.x + tensor.z) + 100 * faint))};
}

struct GrainDirections {
    Input tensor;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, grain_of(tensor.rgb(p)).along); }
};
DAUB_PIXEL_KERNEL(GrainDirections)

}  // namespace daub::kernels::inline DAUB_ISA
