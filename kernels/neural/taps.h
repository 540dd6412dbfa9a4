// Kernels in which each token reads a few others, its taps: windows, pooling and convolutions.
#pragma once

#include "kernels/neural/tokens.h"

namespace daub::kernels::inline DAUB_ISA {

struct TapTable {
    Array<const int> tokens;  ///< stored as a tensor with a channel for each tap; -1 reads as 0
    int count;

    DAUB_INLINE I at(int panel, int lane, int tap) const {
        const float* words = static_cast<const float*>(tokens.data);
        return bits_of(load(words, (panel * count + tap) * panel_tokens + lane));
    }
};

/// One tap of each lane.
class TappedTokens {
public:
    DAUB_INLINE TappedTokens(const TokensIn& in, I tokens)
        : base_(in.at(0, 0)), offsets_(in.offset(max(tokens, I(0)))), exists_(tokens >= 0), any_(any(exists_)) {}

    DAUB_INLINE F operator[](int channel) const {
        return any_ ? select(exists_, gather(base_ + channel * panel_tokens, offsets_), F(0.f)) : F(0.f);
    }

private:
    const float* base_;
    I offsets_;
    M exists_;
    bool any_;
};

/// Lists each channel's taps as channels, which makes a convolution a matrix product; or takes the largest of them.
struct CollectTaps {
    static constexpr int tokens_a_call = lane_count;
    TokensOut out;
    TokensIn in;
    TapTable taps;
    bool takes_largest;
    ChannelShares shares;

    DAUB_INLINE void operator()(int task, int lane) const {
        const auto [panel, first, end] = shares[task];
        float* to = out.at(panel, lane);
        for (int tap = 0; tap < taps.count; ++tap) {
            const TappedTokens from(in, taps.at(panel, lane, tap));
            for (int channel = first; channel < end; ++channel) {
                if (takes_largest) {
                    set_channel(to, channel, tap == 0 ? from[channel] : max(from[channel], channel_of(to, channel)));
                } else {
                    set_channel(to, channel * taps.count + tap, from[channel]);
                }
            }
        }
    }
};
DAUB_PANEL_KERNEL(CollectTaps)

/// A convolution of each channel by itself. A task makes `channels_a_task` of one panel's.
struct ConvolveChannels {
    static constexpr int tokens_a_call = lane_count;
    static constexpr int channels_a_task = 8;
    TokensOut out;
    TokensIn in;
    TapTable taps;
    Array<const float> weights;
    Array<const float> bias;

    DAUB_INLINE void operator()(int task, int lane) const {
        const int panel = task / (in.channels / channels_a_task);
        const int first = task % (in.channels / channels_a_task) * channels_a_task;
        F sums[channels_a_task];
        DAUB_UNROLL
        for (int i = 0; i < channels_a_task; ++i) sums[i] = bias[first + i];
        for (int tap = 0; tap < taps.count; ++tap) {
            const TappedTokens from(in, taps.at(panel, lane, tap));
            DAUB_UNROLL
            for (int i = 0; i < channels_a_task; ++i)
                sums[i] = fma(from[first + i], F(weights[(first + i) * taps.count + tap]), sums[i]);
        }
        DAUB_UNROLL
        for (int i = 0; i < channels_a_task; ++i) set_channel(out.at(panel, lane), first + i, sums[i]);
    }
};
DAUB_PANEL_KERNEL(ConvolveChannels)

}  // namespace daub::kernels::inline DAUB_ISA
