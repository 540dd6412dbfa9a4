#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

// The flow-based difference of Gaussians of Kang, Lee and Chui (2007).
namespace daub::kernels::inline DAUB_ISA {

/// Half of a symmetric filter whose taps are `step` pixels apart.
struct LineTaps {
    static constexpr int most = 12;

    int count;  ///< to each side
    float step;
    float weights[most + 1];
};

/// Filters the colour straight across the grain, and gives the result's size, with the sign of its luminance. So an
/// edge between two hues counts even where they are nearly as bright as each other.
struct FilterAcrossGrain {
    Input in;
    Input directions;
    Output out;
    LineTaps taps;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 along = directions.xy(p);
        Vec3 sum = in.rgb(p) * taps.weights[0];
        for (int i = 1; i <= taps.count; ++i) {
            const Vec2 aside = Vec2{along.y, -along.x} * (taps.step * to_float(i));
            const Vec3 first = in.sample_rgb(in.footprint(p.center() + aside));
            sum = sum + (first + in.sample_rgb(in.footprint(p.center() - aside))) * taps.weights[i];
        }
        const F size = length(sum) * 0.57735f;
        out.set(p, clamp(luminance(sum) * 4.f, -size, size));
    }
};
DAUB_PIXEL_KERNEL(FilterAcrossGrain)

/// Filters along the curve that follows the grain both ways from each pixel.
struct FilterAlongGrain {
    Input in;
    Input directions;
    Output out;
    LineTaps taps;

    struct Walker {
        Vec2 place;
        Vec2 heading;
    };

    DAUB_INLINE void operator()(Pixel p) const {
        Walker ahead{p.center(), directions.xy(p)};
        Walker behind{p.center(), ahead.heading * -1.f};
        F sum = in.at(p) * taps.weights[0];
        for (int i = 1; i <= taps.count; ++i) {
            // Steering takes as long as reading, and the grain is smooth, so it is done at every second step.
            const bool steers = i % 2 == 0 && i < taps.count;
            const F first = advance(ahead, steers, p.channel);
            sum += (first + advance(behind, steers, p.channel)) * taps.weights[i];
        }
        out.set(p, sum);
    }

    DAUB_INLINE F advance(Walker& walker, bool steers, int channel) const {
        walker.place = walker.place + walker.heading * taps.step;
        if (steers) {
            const I x = to_int(clamp(walker.place.x, 0.f, to_float(in.width - 1)));
            const I y = to_int(clamp(walker.place.y, 0.f, to_float(in.height - 1)));
            const Vec2 along{directions.texel(x, y, 0), directions.texel(x, y, 1)};
            walker.heading = select(dot(along, walker.heading) < 0.f, along * -1.f, along);
        }
        return in.sample(in.footprint(walker.place), channel);
    }
};
DAUB_CHANNEL_KERNEL(FilterAlongGrain)

/// Lays ink where the response is above a threshold. The step is as wide as the response changes in one pixel, so a
/// line is anti-aliased at any size, and thins to a point where its edge fades.
struct InkResponse {
    Input in;
    Input response;
    Output out;
    Output cover_out;
    Float3 color;
    float threshold;
    float softness;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 slope{response.near(p, 1, 0) - response.near(p, -1, 0),
                         response.near(p, 0, 1) - response.near(p, 0, -1)};
        const F over = response.at(p) - threshold;
        const F ramp = length(slope) * 0.6f + softness * threshold;
        // A steep slope must not draw what is below half the threshold.
        const F cover = min(saturate(over / ramp + 0.5f), saturate(over * (2 / threshold) + 1.f));
        out.set(p, mix(in.rgb(p), to_lanes(color), cover));
        if (cover_out) cover_out.set(p, cover);
    }
};
DAUB_PIXEL_KERNEL(InkResponse)

}  // namespace daub::kernels::inline DAUB_ISA
