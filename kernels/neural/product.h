#pragma once

#include "kernels/neural/tokens.h"

namespace daub::kernels::inline DAUB_ISA {

/// Weights are stored for this many outputs side by side.
inline constexpr int packed_outputs = 8;

/// Sums of products that stay in registers: AVX-512 has 32 of them, and the older vectors 16. Its shape decides only
/// which sums advance together, never their order.
struct ProductTile {
    static constexpr int vectors = lane_count == 1 ? 1 : 2;
    static constexpr int rows = lane_count == 4 || lane_count == 8 ? packed_outputs / 2 : packed_outputs;
    static constexpr int tokens = vectors * lane_count;
    F sums[rows][vectors];

    /// Calls `visit(row, offset, sum)`, where `offset` counts tokens from the tile's first.
    template <class Visit>
    DAUB_INLINE void each(Visit visit) {
        DAUB_UNROLL
        for (int row = 0; row < rows; ++row) {
            DAUB_UNROLL
            for (int vector = 0; vector < vectors; ++vector) visit(row, vector * lane_count, sums[row][vector]);
        }
    }

    DAUB_INLINE void clear() {
        each([](int, int, F& sum) { sum = 0.f; });
    }

    /// Adds the tokens' `values` times `factor(row)` to each row.
    template <class Factor>
    DAUB_INLINE void add(const float* values, Factor factor) {
        F loaded[vectors];
        DAUB_UNROLL
        for (int vector = 0; vector < vectors; ++vector) loaded[vector] = load(values, vector * lane_count);
        DAUB_UNROLL
        for (int row = 0; row < rows; ++row) {
            const F weight = factor(row);
            DAUB_UNROLL
            for (int vector = 0; vector < vectors; ++vector)
                sums[row][vector] = fma(loaded[vector], weight, sums[row][vector]);
        }
    }
};

/// activation(weights x in + bias) + residual. A task makes `outputs_a_task` channels of one panel, and neighbouring
/// tasks share their weights, which then stay in the cache.
struct Multiplication {
    TokensOut out;
    TokensIn in;
    TokensIn residual;
    Array<const float> weights;
    Array<const float> bias;
    int first_weight;
    int weight_step;  ///< from one input channel's to the next
    int tokens;
    int panels;
    int outputs_a_task;
    Activation activation;

    /// That of input channel 0.
    DAUB_INLINE const float* weight_of(int output) const {
        return &weights[first_weight + (output & -packed_outputs) * in.channels + output % packed_outputs];
    }

    DAUB_INLINE void finish(int panel, int token, int output, F sum) const {
        F value = activate(bias ? sum + bias[output] : sum, activation);
        if (residual) value += channel_of(residual.at(panel, token), output);
        set_channel(out.at(panel, token), output, value);
    }
};

struct MultiplyTokens : Multiplication {
    static constexpr int tokens_a_call = ProductTile::tokens;

    DAUB_INLINE void operator()(int task, int lane) const {
        const int panel = task % panels;
        if (panel * panel_tokens + lane >= tokens) return;
        const int first = task / panels * outputs_a_task;
        const int end = min(first + outputs_a_task, out.channels);
        float* to = out.at(panel, lane);
        for (int output = first; output < end; output += ProductTile::rows) {
            const float* weight = weight_of(output);
            const float* from = in.at(panel, lane);
            ProductTile tile;
            tile.clear();
            for (int channel = 0; channel < in.channels; ++channel, weight += weight_step, from += panel_tokens)
                tile.add(from, [=](int row) { return weight[row]; });
            tile.each([&](int row, int offset, F& sum) {
                if (output + row < end) set_channel(to + offset, output + row, sum);
            });
        }
        for (int output = first; output < end; ++output) {
            for (int token = lane; token < lane + tokens_a_call; token += lane_count)
                finish(panel, token, output, channel_of(out.at(panel, token), output));
        }
    }
};
DAUB_PANEL_KERNEL(MultiplyTokens)

}  // namespace daub::kernels::inline DAUB_ISA
