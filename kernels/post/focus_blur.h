#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Inverse depth times a weight, and the weight, which favours what is near and in the middle of the picture.
struct FocusWeights {
    Input depth;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 offset = p.center() * Float2{2 / to_float(out.width), 2 / to_float(out.height)} - 1.f;
        const F nearness = 1.f / max(depth.at(p, 0), 1e-6f);
        const F weight = square(saturate(1.f - 2.5f * dot(offset, offset))) * nearness;
        out.set(p, Vec2{nearness * weight, weight});
    }
};
DAUB_PIXEL_KERNEL(FocusWeights)

/// The blur that each pixel needs: half its streak as x and y, and its circle of confusion as z.
struct BlurOffsets {
    Input depth;
    Input motion;
    Input metered;  ///< the mean of FocusWeights, when there is no fixed focus
    Output out;
    float focus;
    float aperture;
    float sharp_range;
    Float2 streak_scale;
    float largest;

    DAUB_INLINE void operator()(Pixel p) const {
        const float distance = metered ? metered.row(0, 1)[0] / max(metered.row(0, 0)[0], 1e-30f) : focus;
        const F circle =
            clamp((abs(1.f - distance / depth.at(p, 0)) - sharp_range) * (aperture / (1 - sharp_range)), 0.f, largest);
        const Vec2 streak = motion ? motion.xy(p) * streak_scale : Vec2{0.f, 0.f};
        const Vec2 limited = streak * (largest / max(length(streak), largest));
        out.set(p, Vec3{limited.x, limited.y, circle});
    }
};
DAUB_PIXEL_KERNEL(BlurOffsets)

/// How far from sharp each pixel is. It masks the blur's taps, and blends the result with the sharp picture.
struct BlurSize {
    Input offsets;
    Output out;
    float scale;
    float bias;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, length(offsets.rgb(p)) * scale + bias); }
};
DAUB_PIXEL_KERNEL(BlurSize)

/// One axis of the blur, at half size: along the streak, or across it. A tap counts only if its own blur reaches this
/// far, so that sharp things do not bleed into what is behind them.
struct MaskedBlur {
    static constexpr int radius = 4;

    Input in;
    Input offsets;
    Input sizes;
    Output out;
    bool across;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 offset = offsets.rgb(p) * 0.5f;
        const Vec2 streak = normalize(Vec2{offset.x + 1e-3f, offset.y});
        const F extent = across ? offset.z : length(offset);
        const Vec2 step = (across ? Vec2{-streak.y, streak.x} : streak) * (extent * (1.f / radius));
        const Vec3 middle = in.rgb(p);
        const M blurred = extent > 0.05f;
        Vec3 sum = middle;
        F total = 1.f;
        for (int i = -radius; i <= radius && any(blurred); ++i) {
            if (i == 0) continue;
            const Vec2 place = p.center() + step * to_float(i);
            const F reach = sizes.sample(sizes.footprint(place)) / max(extent * (to_float(abs(i)) / radius), 1e-3f);
            const F weight = square(saturate(reach)) * exp(-0.08f * to_float(i * i));
            sum = sum + in.sample_rgb(in.footprint(place)) * weight;
            total += weight;
        }
        out.set(p, select(blurred, sum * (1.f / total), middle));
    }
};
DAUB_PIXEL_KERNEL(MaskedBlur)

}  // namespace daub::kernels::inline DAUB_ISA
