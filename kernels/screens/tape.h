#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/random.h"

// A video cassette: luma and two colour differences, each with its own bandwidth, played back with faults of timing.
namespace daub::kernels::inline DAUB_ISA {

/// What is wrong with one field. Heights count lines from the top, and shifts are shares of the width.
struct TapeFaults {
    static constexpr float lines = 480;
    /// The heads change over this many lines from the bottom.
    static constexpr float switch_lines = 7;

    std::uint32_t seed;
    float jitter;
    float sway_phase;
    float band_line;  ///< the middle of the band where the head leaves its track
    float band_lines;
    float tracking;
    float head_switch;

    DAUB_INLINE static float line_at(int y, int height) { return (to_float(y) + 0.5f) * lines / to_float(height); }
    DAUB_INLINE float off_track(float line) const { return tracking * ease(1 - abs(line - band_line) / band_lines); }
    DAUB_INLINE float switched(float line) const {
        return head_switch * saturate((line - (lines - switch_lines)) / switch_lines);
    }
    DAUB_INLINE float shift(float line) const {
        const float own = uniform(hash(seed, to_int(line))) - 0.5f;
        const float sway = value_noise(1U, line / 60 + sway_phase) - 0.5f;
        const float flagging = value_noise(seed, line / 5) - 0.3f;
        return jitter * (own + 2 * sway) + off_track(line) * (0.018f * flagging + 0.004f * own) +
               sqrt(switched(line)) * (0.016f + 0.008f * own);
    }
};

/// NTSC's Y, I and Q.
struct RecordTape {
    Input in;
    Output luma;
    Output chroma;
    TapeFaults faults;
    float luma_noise;
    float chroma_noise;

    DAUB_INLINE void operator()(Pixel p) const {
        const float line = TapeFaults::line_at(p.y, in.height);
        const Tap tap = tap_at(clamp(-faults.shift(line), -1.f, 1.f) * to_float(in.width), 0);
        const Vec3 rgb =
            saturate(Vec3{in.near(p.in_channel(0), tap), in.near(p.in_channel(1), tap), in.near(p.in_channel(2), tap)});
        const Matrix3 to_yiq{{0.299f, 0.587f, 0.114f}, {0.5959f, -0.2746f, -0.3213f}, {0.2115f, -0.5227f, 0.3112f}};
        const Vec3 yiq = to_yiq * rgb;
        const U bits = hash(hash(faults.seed + 1, p.y), p.column());
        const float weak = saturate(faults.off_track(line) + faults.switched(line));
        luma.set(p, yiq.x + (uniform_byte(bits, 0) - 0.5f) * (luma_noise + 0.2f * weak) + dropouts(p, line, weak));
        const Vec2 noise{uniform_byte(bits, 1) - 0.5f, uniform_byte(bits, 2) - 0.5f};
        chroma.set(p, Vec2{yiq.y, yiq.z} * (1 - 0.7f * weak) + noise * (chroma_noise * (1 + weak)));
    }

    /// Where the signal is lost for a moment, a white dash trails off to the right.
    DAUB_INLINE F dropouts(Pixel p, float line, float weak) const {
        constexpr float dashes_across = 22;
        const std::uint32_t line_bits = hash(faults.seed + 2, to_int(line));
        const F along = p.center().x * (dashes_across / to_float(in.width)) + uniform(line_bits);
        const U bits = hash(line_bits, to_int(along));
        const F fading = saturate(1.f - fract(along) * (1.f + 5.f * uniform_byte(bits, 0)));
        return select(uniform(bits) < 0.16f * square(weak) + 0.0002f * faults.tracking, fading * 0.8f, F(0.f));
    }
};
DAUB_PIXEL_KERNEL(RecordTape)

/// A symmetric filter along the row, whose result comes `delay` pixels late.
struct LimitBand {
    static constexpr int most_taps = 96;

    Input in;
    Output out;
    int reach;
    int delay;
    float weights[most_taps + 1];

    DAUB_INLINE void operator()(Pixel p) const {
        F sum = in.near(p, -delay, 0) * weights[0];
        for (int i = 1; i <= reach; ++i) sum += (in.near(p, -delay - i, 0) + in.near(p, -delay + i, 0)) * weights[i];
        out.set(p, sum);
    }
};
DAUB_CHANNEL_KERNEL(LimitBand)

struct PlayTape {
    Input luma;
    Input chroma;
    Output out;
    Tap echo;       ///< half a cycle of the luma's highest frequency, to the left
    float peaking;  ///< what is left of the recorder's emphasis, which overshoots after each edge
    int comb_rows;  ///< the player averages each line's colour with that of the line before in its field

    DAUB_INLINE void operator()(Pixel p) const {
        const Matrix3 to_rgb{{1, 0.956f, 0.619f}, {1, -0.272f, -0.647f}, {1, -1.106f, 1.703f}};
        const F y = luma.at(p) + (luma.at(p) - luma.near(p, echo)) * peaking;
        const Vec2 iq = (chroma.xy(p) + chroma.xy_near(p, 0, -comb_rows)) * 0.5f;
        out.set(p, saturate(to_rgb * Vec3{y, iq.x, iq.y}));
    }
};
DAUB_PIXEL_KERNEL(PlayTape)

}  // namespace daub::kernels::inline DAUB_ISA
