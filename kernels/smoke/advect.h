#pragma once

#include "kernels/dialect/homography.h"
#include "kernels/smoke/reach.h"

namespace daub::kernels::inline DAUB_ISA {

/// How far back along the flow each place's smoke comes from, in frame heights. A midpoint step keeps it on its orbit
/// round a vortex, where a straight one would fling it out.
struct Upstream {
    Input flow;
    Output out;
    Canvas canvas;
    float tiles;  ///< in a frame's height
    float scale;  ///< from the flow map's values to distance
    Float2 drift;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 place = canvas.place(p.center());
        out.set(p, step(place + step(place) * 0.5f));
    }

    DAUB_INLINE Vec2 step(Vec2 place) const {
        const Vec2 uv = place * tiles;
        const Vec2 moved = Vec2{flow.sample_tiled(uv, 0), flow.sample_tiled(uv, 1)} * scale + drift;
        return {clamp(-moved.x, -1.f, 1.f), clamp(-moved.y, -1.f, 1.f)};
    }
};
DAUB_PIXEL_KERNEL(Upstream)

/// Catmull-Rom, held between the four nearest values so that smoke never grows by being resampled.
class CubicFootprint {
public:
    DAUB_INLINE CubicFootprint(const Input& model, Vec2 place) {
        const F x = clamp(place.x - 0.5f, 0.f, to_float(model.width - 1));
        const F y = clamp(place.y - 0.5f, 0.f, to_float(model.height - 1));
        left_ = to_int(x) - 1;
        top_ = to_int(y) - 1;
        weigh(fract(x), across_);
        weigh(fract(y), down_);
    }

    DAUB_INLINE F sample(const Input& in, int channel) const {
        F sum = 0.f, low = 3e38f, high = -3e38f;
        DAUB_UNROLL
        for (int row = 0; row < 4; ++row) {
            F run[4];
            gather_run(in.plane(channel), in.row_index(top_ + row), left_, in.width, run);
            sum += (run[0] * across_[0] + run[1] * across_[1] + run[2] * across_[2] + run[3] * across_[3]) * down_[row];
            if (row == 1 || row == 2) low = min(low, min(run[1], run[2])), high = max(high, max(run[1], run[2]));
        }
        return clamp(sum, low, high);
    }

private:
    DAUB_INLINE static void weigh(F t, F (&weights)[4]) {
        weights[0] = t * (t * (1.f - 0.5f * t) - 0.5f);
        weights[1] = 1.f + t * t * (1.5f * t - 2.5f);
        weights[2] = t * (0.5f + t * (2.f - 1.5f * t));
        weights[3] = t * t * (0.5f * t - 0.5f);
    }

    I left_, top_;
    F across_[4], down_[4];
};

/// One step of a smoke buffer: `main` holds the age, which runs down from 1, and one more channel; `extra` up to three.
/// Where the age is 0, so is everything else.
struct Advect {
    Input main;
    Input extra;
    Input upstream;
    Array<const Guess> movement;
    Array<const Reach> smoke;  ///< of `main`, which counts as empty elsewhere
    Output main_out;
    Output extra_out;
    Canvas canvas;
    float carried;  ///< the share of the flow that it follows
    float ageing;
    bool cubic;
    /// The second channel is opacity, and the age is stored times it. Resampling then thins a fine line without ageing
    /// it, so it lasts as long at every frame rate.
    bool weighted;

    DAUB_INLINE void operator()(Pixel p) const {
        Vec2 offset = upstream.xy(p) * carried;
        if (movement) offset = offset + movement[0].fit.offset(canvas.place(p.center()) + offset);
        const Vec2 from = p.center() + offset * canvas.pixels_per_unit;
        if (!smoke[0].holds_any(from)) return clear(p);
        const Footprint tap = main.footprint(from);
        const F rough_age = weighted ? main.sample(tap, 0) / max(main.sample(tap, 1), 1e-4f) : main.sample(tap, 0);
        const M on_screen =
            from.x > 0.f && from.y > 0.f && from.x < to_float(main.width) && from.y < to_float(main.height);
        M alive = on_screen && rough_age > ageing + 1e-5f;
        if (!any(alive)) return clear(p);
        const CubicFootprint wide(main, from);
        const F age = (cubic && !weighted ? wide.sample(main, 0) : rough_age) - ageing;
        const F second = cubic ? wide.sample(main, 1) : main.sample(tap, 1);
        alive = alive && age > 1e-5f;
        main_out.set(p, select(alive, Vec2{weighted ? age * second : age, second}, Vec2{0.f, 0.f}));
        if (!extra) return;
        const Footprint extra_tap = extra.footprint(from);
        for (int channel = 0; channel < extra.channels; ++channel) {
            const F value =
                cubic && extra.channels == 3 ? wide.sample(extra, channel) : extra.sample(extra_tap, channel);
            extra_out.set(p.in_channel(channel), select(alive, value, 0.f));
        }
    }

    DAUB_INLINE void clear(Pixel p) const {
        main_out.set(p, Vec2{0.f, 0.f});
        for (int channel = 0; channel < extra.channels; ++channel) extra_out.set(p.in_channel(channel), F(0.f));
    }
};
DAUB_PIXEL_KERNEL(Advect)

}  // namespace daub::kernels::inline DAUB_ISA
