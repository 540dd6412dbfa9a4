#pragma once

#include "kernels/dialect/random.h"
#include "kernels/smoke/key_points.h"
#include "kernels/smoke/reach.h"

namespace daub::kernels::inline DAUB_ISA {

/// The blob holds age and focus, and a second texture its distortion.
struct InjectBlob {
    Input blob;
    Input distortion;
    Input swollen;  ///< the matte, blurred
    Array<const Body> bodies;
    Output blob_out;
    Output distortion_out;
    Canvas canvas;
    Float2 focus;    ///< from a body's middle, in its radii
    Float2 tracked;  ///< a place that stands for it
    bool is_tracked;
    float slope_scale;  ///< makes the steepest slope of `swollen` about 1
    float raggedness;
    float time;
    std::uint32_t seed;

    DAUB_INLINE void operator()(Pixel p) const {
        const F depth = saturate((swollen.at(p) - 0.06f) * 3.5f);
        if (!any(depth > 0.f)) {
            blob_out.set(p, blob.xy(p));
            distortion_out.set(p, distortion.xy(p));
            return;
        }
        const Vec2 place = canvas.place(p.center());
        // Ink of uneven age wears through unevenly, and the flow draws what is left into threads.
        const F veins = abs(value_noise(seed, place * 17.f + Float2{0, time}) +
                            value_noise(seed + 1, place * 37.f - Float2{time, 0}) * 0.5f - 0.75f);
        const F age = sqrt(depth) * (1.f - raggedness * saturate(veins * 3.2f));
        const F cover = saturate((age - blob.at(p, 0)) * 8.f);
        const Vec2 outward =
            Vec2{swollen.near(p, -1, 0) - swollen.near(p, 1, 0), swollen.near(p, 0, -1) - swollen.near(p, 0, 1)} *
            slope_scale;
        blob_out.set(p, select(cover > 0.f, Vec2{age, mix(blob.at(p, 1), focus_at(place), cover)}, blob.xy(p)));
        distortion_out.set(p, select(cover > 0.f, mix(distortion.xy(p), outward, cover), distortion.xy(p)));
    }

    DAUB_INLINE F focus_at(Vec2 place) const {
        F nearest = 1.f;
        for (int i = 0; i < most_bodies && bodies[i].mass > 0; ++i) {
            const Float2 point = is_tracked ? tracked : bodies[i].middle + focus * bodies[i].radius;
            nearest = min(nearest, length(place - point) / (1.3f * bodies[i].radius));
        }
        return 1.f - nearest;
    }
};
DAUB_PIXEL_KERNEL(InjectBlob)

struct ReachOfTrails {
    Array<const Trail> trails;
    Array<Reach> reached;

    DAUB_INLINE void operator()(int /*item*/) const {
        Reach all;
        for (int i = 0; i < trails.width; ++i) {
            const Trail trail = trails[i];
            if (!(trail.width > 0)) continue;
            // Twice the width leaves room for the corners of a wisp's ends.
            all.add(trail.from - 2 * trail.width, trail.from + 2 * trail.width);
            all.add(trail.to - 2 * trail.width, trail.to + 2 * trail.width);
        }
        reached[0] = all;
    }
};
DAUB_ITEM_KERNEL(ReachOfTrails)

/// The wisps hold age times opacity, and opacity. The texture runs along them, and repeats.
struct InjectWisps {
    Input wisps;
    Input texture;
    Array<const Trail> trails;
    Array<const Reach> reached;
    Output out;
    Canvas canvas;
    float scrolled;  ///< repeats of the texture by now
    float scroll;    ///< and since the frame before
    float ageing;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 place = canvas.place(p.center());
        const float row = canvas.place(Float2{0, to_float(p.y) + 0.5f}).y;
        Vec2 value = wisps.xy(p);
        if (!reached[0].holds_any(place)) return out.set(p, value);
        for (int i = 0; i < trails.width; ++i) {
            const Trail trail = trails[i];
            if (!(row > min(trail.from.y, trail.to.y) - trail.width &&
                  row < max(trail.from.y, trail.to.y) + trail.width && trail.width > 0))
                continue;
            const Float2 run = trail.to - trail.from;
            const F along = saturate(dot(place - trail.from, run) / max(dot(run, run), 1e-12f));
            const Vec2 aside = place - trail.from - to_lanes(run) * along;
            // Short ends, since round ones would stamp a ring into the wisp in every frame.
            const Float2 heading = dot(run, run) > 1e-10f ? normalize(run) : Float2{0, 1};
            const F across = dot(aside, Float2{heading.y, -heading.x}) / trail.width;
            const F distance = length(Vec2{across, dot(aside, heading) * (3 / trail.width)});
            if (!any(distance < 1.f)) continue;
            const Vec2 uv{scrolled + (along - 1.f) * scroll + to_float(i) * 0.382f,
                          clamp(across, -0.95f, 0.95f) * 0.5f + 0.5f};
            const F opacity = saturate(texture.sample_tiled(uv)) * ease((1.f - distance) * 4.f);
            const F age = saturate(1.f - (1.f - along) * ageing);
            value = select(distance < 1.f, Vec2{max(value.x, age * opacity), max(value.y, opacity)}, value);
        }
        out.set(p, value);
    }
};
DAUB_PIXEL_KERNEL(InjectWisps)

/// Three strands that wind round each other, and tile along x.
struct WispStrands {
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 uv = p.center() / Float2{to_float(out.width), to_float(out.height)};
        F sum = 0.f;
        for (int strand = 0; strand < 3; ++strand) {
            const float phase = to_float(strand) / 3;
            const F middle = 0.5f + 0.24f * sin_turns(uv.x + phase);
            const F strength = 0.55f + 0.45f * sin_turns(uv.x * to_float(2 + strand) + phase);
            sum = max(sum, strength * ease(1.f - abs(uv.y - middle) * 7.f));
        }
        out.set(p, sum);
    }
};
DAUB_PIXEL_KERNEL(WispStrands)

}  // namespace daub::kernels::inline DAUB_ISA
