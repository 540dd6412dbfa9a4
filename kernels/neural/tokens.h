// A network's values are tokens of many channels. They are stored panel by panel and each panel channel by channel, so
// lanes run along tokens, and every sum over channels or keys has one order whatever the lane count.
#pragma once

#include "kernels/dialect/fused_multiply.h"
#include "kernels/dialect/panel_kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Some or all of the channels that are stored.
template <class Value>
struct TokenView {
    Array<Value> values;
    int channels;
    int first_channel;
    int stored_channels;

    DAUB_INLINE explicit operator bool() const { return values.data != nullptr; }

    /// Channel 0 of that lane. The next channel is `panel_tokens` further on.
    DAUB_INLINE Value* at(int panel, int lane) const {
        return values.begin() + (panel * stored_channels + first_channel) * panel_tokens + lane;
    }

    /// Where each token's channel 0 lies from `at(0, 0)`.
    template <class Index>
    DAUB_INLINE Index offset(Index token) const {
        return (token & -panel_tokens) * stored_channels + (token & (panel_tokens - 1));
    }
};
using TokensIn = TokenView<const float>;
using TokensOut = TokenView<float>;

DAUB_INLINE F channel_of(const float* token, int channel) { return load(token, channel * panel_tokens); }
DAUB_INLINE void set_channel(float* token, int channel, F value) { store(token, channel * panel_tokens, value); }

/// Splits each panel's channels among tasks. A GPU needs more tasks than there are panels.
struct ChannelShares {
    int channels;
    int each;

    struct Share {
        int panel, first, end;
    };

    DAUB_INLINE int count() const { return (channels + each - 1) / each; }
    DAUB_INLINE Share operator[](int task) const {
        const int first = task % count() * each;
        return {task / count(), first, min(first + each, channels)};
    }
};

enum class Activation { none, relu, gelu };

/// x times the normal distribution's integral, by formula 7.1.26 of Abramowitz and Stegun: within 1e-7 of it.
DAUB_INLINE F gelu(F x) {
    // Beyond this the tail is nothing, and computing it would make slow subnormal numbers.
    constexpr float farthest = 6;
    const F z = min(abs(x) * 0.707106781f, farthest);
    const F t = 1.f / fma(z, F(0.3275911f), F(1.f));
    F series = fma(t, F(1.061405429f), F(-1.453152027f));
    series = fma(t, series, F(1.421413741f));
    series = fma(t, series, F(-0.284496736f));
    series = fma(t, series, F(0.254829592f));
    const F tail = 0.5f * t * series * exp(-z * z);
    return x * select(x < 0.f, tail, 1.f - tail);
}

DAUB_INLINE F activate(F x, Activation activation) {
    if (activation == Activation::none) return x;
    return activation == Activation::relu ? max(x, F(0.f)) : gelu(x);
}

/// Gives each token a mean of 0 and a variance of 1 over its channels, then a gain and a bias for each channel.
struct Normalization {
    TokensOut out;
    TokensIn in;
    Array<const float> gain;
    Array<const float> bias;
    float epsilon;
    Activation activation;

    DAUB_INLINE F scale_of(F squares) const { return 1.f / sqrt(squares / to_float(in.channels) + epsilon); }

    DAUB_INLINE void write(int panel, int lane, int channel, F mean, F scale) const {
        const F value =
            fma((channel_of(in.at(panel, lane), channel) - mean) * scale, F(gain[channel]), F(bias[channel]));
        set_channel(out.at(panel, lane), channel, activate(value, activation));
    }
};

struct NormalizeTokens : Normalization {
    static constexpr int tokens_a_call = lane_count;

    DAUB_INLINE void operator()(int panel, int lane) const {
        const float* from = in.at(panel, lane);
        F sum = 0.f;
        for (int channel = 0; channel < in.channels; ++channel) sum += channel_of(from, channel);
        const F mean = sum / to_float(in.channels);
        F squares = 0.f;
        for (int channel = 0; channel < in.channels; ++channel) squares += square(channel_of(from, channel) - mean);
        const F scale = scale_of(squares);
        for (int channel = 0; channel < in.channels; ++channel) write(panel, lane, channel, mean, scale);
    }
};
DAUB_PANEL_KERNEL(NormalizeTokens)

/// in x gain + other x other_scale + bias. The gain and the bias go by channel, and all but `in` are optional.
struct SumTokens {
    static constexpr int tokens_a_call = lane_count;
    TokensOut out;
    TokensIn in;
    TokensIn other;
    Array<const float> gain;
    Array<const float> bias;
    float other_scale;
    Activation activation;
    ChannelShares shares;

    DAUB_INLINE void operator()(int task, int lane) const {
        const auto [panel, first, end] = shares[task];
        for (int channel = first; channel < end; ++channel) {
            F value = channel_of(in.at(panel, lane), channel);
            if (gain) value *= gain[channel];
            if (other) value += channel_of(other.at(panel, lane), channel) * other_scale;
            if (bias) value += bias[channel];
            set_channel(out.at(panel, lane), channel, activate(value, activation));
        }
    }
};
DAUB_PANEL_KERNEL(SumTokens)

/// Rotary positions: turns each pair of channels by an angle, given as a cosine and a sine. The angles repeat every
/// `period` panels, and the panels from `turned_panels` on are left as they are.
struct RotateTokens {
    static constexpr int tokens_a_call = lane_count;
    TokensOut out;
    TokensIn in;
    TokensIn angles;
    int period;
    int turned_panels;
    ChannelShares shares;

    DAUB_INLINE void operator()(int task, int lane) const {
        const auto [panel, first, end] = shares[task];
        const float* angle = angles.at(panel % period, lane);
        const bool turns = panel < turned_panels;
        for (int channel = first; channel < end; channel += 2) {
            const F x = channel_of(in.at(panel, lane), channel);
            const F y = channel_of(in.at(panel, lane), channel + 1);
            const F cosine = channel_of(angle, channel);
            const F sine = channel_of(angle, channel + 1);
            set_channel(out.at(panel, lane), channel, turns ? x * cosine - y * sine : x);
            set_channel(out.at(panel, lane), channel + 1, turns ? y * cosine + x * sine : y);
        }
    }
};
DAUB_PANEL_KERNEL(RotateTokens)

}  // namespace daub::kernels::inline DAUB_ISA
