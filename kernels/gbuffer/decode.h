#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

struct ScaleAndBias {
    Input in;
    Output out;
    float scale[3];
    float bias[3];
    bool whole;

    DAUB_INLINE void operator()(Pixel p) const {
        const F value = in.at(p) * scale[p.channel] + bias[p.channel];
        out.set(p, whole ? round(value) : value);
    }
};
DAUB_CHANNEL_KERNEL(ScaleAndBias)

/// To distance along the view axis. Whatever is not a positive distance is sky.
struct DecodeDepth {
    enum Kind { planar, radial, inverse, hardware, reversed, logarithmic };

    Input in;
    Output out;
    Lens lens;
    Kind kind;
    float near;
    float far;

    DAUB_INLINE void operator()(Pixel p) const {
        const F stored = in.at(p, 0);
        const F depth = distance(stored, p);
        out.set(p, select(depth > 0.f && depth < sky_depth && stored < sky_depth, depth, sky_depth));
    }

    DAUB_INLINE F distance(F stored, Pixel p) const {
        if (kind == planar) return stored;
        if (kind == radial) return stored / length(lens.ray(p.center()));
        if (kind == inverse) return 1.f / stored;
        if (kind == logarithmic) return select(stored < 1.f, exp2(stored * log2(far + 1)) - 1.f, 0.f);
        // Inverse depth is what a depth buffer interpolates.
        const F nearness = kind == reversed ? stored : 1.f - stored;
        return select(nearness > 0.f, 1.f / (1 / far + nearness * (1 / near - 1 / far)), 0.f);
    }
};
DAUB_PIXEL_KERNEL(DecodeDepth)

/// Interpolates inverse depth, which keeps planes flat, but never between two surfaces.
struct ResizeDepth {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 place =
            p.center() * Float2{to_float(in.width) / to_float(out.width), to_float(in.height) / to_float(out.height)};
        // Not clamped to the last pixel's centre, so that slopes carry on to the border.
        const I left = max(min(to_int(place.x - 0.5f), in.width - 2), 0);
        const I top = max(min(to_int(place.y - 0.5f), in.height - 2), 0);
        const F a = in.texel(left, top), b = in.texel(left + 1, top), c = in.texel(left, top + 1),
                d = in.texel(left + 1, top + 1);
        const F across = place.x - 0.5f - to_float(left);
        const F between =
            1.f / mix(mix(1.f / a, 1.f / b, across), mix(1.f / c, 1.f / d, across), place.y - 0.5f - to_float(top));
        const F farthest = max(max(a, b), max(c, d));
        const M one_surface = farthest < sky_depth && farthest < 1.1f * min(min(a, b), min(c, d));
        out.set(p, select(one_surface, between, in.texel(to_int(place.x), to_int(place.y))));
    }
};
DAUB_PIXEL_KERNEL(ResizeDepth)

/// Turns normals or positions into world space. A normal too short to have a direction is the sky's, and becomes zero.
struct ToWorld {
    Input in;
    Output out;
    Matrix3 rotation;
    Float3 offset;
    bool unit;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 v = rotation * in.rgb(p) + offset;
        out.set(p, unit ? select(dot(v, v) > 2e-4f, normalize(v), Vec3{0.f, 0.f, 0.f}) : v);
    }
};
DAUB_PIXEL_KERNEL(ToWorld)

/// Motion to the previous frame, from motion to the next. It looks for the point of the previous frame that lands on
/// this pixel; where there is none, things are taken to move steadily. Either input may be missing.
struct ReverseMotion {
    Input current;
    Input previous;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 steady = (current ? current.xy(p) : previous.xy(p)) * -1.f;
        Vec2 back = steady;
        Vec2 change{0.f, 0.f};
        for (int round = 0; previous && round < 4; ++round) {
            const Footprint tap = previous.footprint(p.center() + back);
            change = back + Vec2{previous.sample(tap, 0), previous.sample(tap, 1)};
            back = back - change;
        }
        out.set(p, select(dot(change, change) < 0.25f, back, steady));
    }
};
DAUB_PIXEL_KERNEL(ReverseMotion)

}  // namespace daub::kernels::inline DAUB_ISA
