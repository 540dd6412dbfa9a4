// The network's heavy kernels for a GPU, where a panel has too few tokens to give each thread a whole sum. The sums
// have the order of those in product.h, attention.h and tokens.h.
#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/neural/attention.h"

namespace daub::kernels::inline DAUB_ISA {

#ifndef DAUB_SIMD

/// The products of a panel with 64 rows of factors. Both pass through shared memory, and a thread has 4 tokens of 4
/// rows.
struct BlockProduct {
    static constexpr int rows = 64;
    static constexpr int threads = panel_tokens / 4 * (rows / 4);
    /// The channels that are in shared memory at a time.
    static constexpr int depth = 32;

    struct Shared {
        Series<panel_tokens> values[depth];
        Series<rows> factors[depth];
    };

    struct Tile {
        float sums[4][4];  ///< by row, and then token
    };
    using Tiles = PerThread<Tile, threads>;

    /// Calls `visit(row, token, sum)` for a thread's tile.
    template <class Visit>
    DAUB_INLINE static void each(int thread, Tile& tile, Visit visit) {
        DAUB_UNROLL
        for (int i = 0; i < 16; ++i) visit(thread / 8 * 4 + i / 4, thread % 8 * 4 + i % 4, tile.sums[i / 4][i % 4]);
    }

    /// `values` has `count` channels, and `factors(row, channel)` gives those of four rows from `row` on. Neighbouring
    /// threads ask for neighbouring rows, or with `by_channel` for neighbouring channels.
    template <bool by_channel, class Factors>
    DAUB_INLINE static void multiply(Block<threads> block, Shared& shared, Tiles& tiles, const float* values, int count,
                                     Factors factors) {
        block.all([&](int thread) { tiles[thread] = {}; });
        for (int first = 0; first < count; first += depth) {
            const int length = min(count - first, int{depth});
            block.all([&](int thread) {
                DAUB_UNROLL
                for (int turn = 0; turn < depth * panel_tokens / 4 / threads; ++turn) {
                    const int i = turn * threads + thread;
                    if (i / 8 < length)
                        shared.values[i / 8].fours[i % 8] = Four::at(values + first * panel_tokens + 4 * i);
                }
                DAUB_UNROLL
                for (int turn = 0; turn < depth * rows / 4 / threads; ++turn) {
                    const int i = turn * threads + thread;
                    const int channel = by_channel ? i % depth : i / (rows / 4),
                              four = by_channel ? i / depth : i % (rows / 4);
                    if (channel < length) shared.factors[channel].fours[four] = factors(4 * four, first + channel);
                }
            });
            block.all([&](int thread) { add(shared, thread, length, tiles[thread]); });
        }
    }

    DAUB_INLINE static void add(const Shared& shared, int thread, int length, Tile& tile) {
        for (int channel = 0; channel < length; ++channel) {
            const Four values = shared.values[channel].fours[thread % 8],
                       factors = shared.factors[channel].fours[thread / 8];
            DAUB_UNROLL
            for (int i = 0; i < 16; ++i)
                tile.sums[i / 4][i % 4] = fma(values.values[i % 4], factors.values[i / 4], tile.sums[i / 4][i % 4]);
        }
    }
};

/// `outputs_a_task` must be `BlockProduct::rows`.
struct MultiplyTokensInBlocks : Multiplication {
    static constexpr int threads = BlockProduct::threads;
    using Shared = BlockProduct::Shared;

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        const int panel = block.item % panels, first = block.item / panels * BlockProduct::rows;
        BlockProduct::Tiles tiles;
        BlockProduct::multiply<false>(block, shared, tiles, in.at(panel, 0), in.channels, [&](int row, int channel) {
            if (first + row >= out.channels) return Four{};
            const float* weight = weight_of(first + row) + channel * weight_step;
            // Otherwise the weights are one token of a tensor, and there is one output.
            return weight_step == packed_outputs ? Four::at(weight) : Four{{*weight}};
        });
        block.all([&](int thread) {
            BlockProduct::each(thread, tiles[thread], [&](int row, int token, float sum) {
                if (first + row < out.channels) finish(panel, token, first + row, sum);
            });
        });
    }
};
DAUB_BLOCK_KERNEL(MultiplyTokensInBlocks)

struct ScoreKeysInBlocks : Scoring {
    static constexpr int threads = BlockProduct::threads;
    static constexpr int parts = threads / panel_tokens;

    struct Shared {
        BlockProduct::Shared product;
        int offsets[KeyBlocks::most_keys];
        float largest[parts][panel_tokens];
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        const int panel = block.item % panels, key_block = block.item / panels % blocks.count;
        const int head = block.item / panels / blocks.count, depth = queries.channels / blocks.heads;
        const int count = blocks.keys_in(key_block);
        float* to = &scores[blocks.start(panel, head, key_block)];
        block.each(KeyBlocks::most_keys, [&](int key) {
            shared.offsets[key] = keys.offset(blocks.keys_of(panel, key_block)[min(key, count - 1)]);
        });
        for (int first = 0; first < count; first += BlockProduct::rows) {
            BlockProduct::Tiles tiles;
            BlockProduct::multiply<false>(
                block, shared.product, tiles, queries.at(panel, 0) + head * depth * panel_tokens, depth,
                [&](int row, int channel) {
                    const float* from = keys.at(0, 0) + (head * depth + channel) * panel_tokens;
                    const int* offsets = &shared.offsets[first + row];
                    return Four{{from[offsets[0]], from[offsets[1]], from[offsets[2]], from[offsets[3]]}};
                });
            block.all([&](int thread) {
                BlockProduct::each(thread, tiles[thread], [&](int row, int token, float sum) {
                    if (first + row < count)
                        set_channel(to + token, KeyBlocks::first_key_row + first + row, sum * scale);
                });
            });
        }
        soften(block, shared, to, count);
    }

    DAUB_INLINE static void soften(Block<threads> block, Shared& shared, float* to, int count) {
        float* first = to + KeyBlocks::first_key_row * panel_tokens;
        block.all([&](int thread) {
            const int token = thread % panel_tokens;
            float largest = channel_of(first + token, 0);
            for (int key = thread / panel_tokens; key < count; key += parts)
                largest = max(largest, channel_of(first + token, key));
            shared.largest[thread / panel_tokens][token] = largest;
        });
        block.all([&](int thread) {
            const int token = thread % panel_tokens;
            float largest = shared.largest[0][token];
            for (int part = 1; part < parts; ++part) largest = max(largest, shared.largest[part][token]);
            for (int key = thread / panel_tokens; key < count; key += parts)
                set_channel(first + token, key, softmax_weight(channel_of(first + token, key) - largest));
            if (thread < panel_tokens) set_channel(to + token, KeyBlocks::largest_row, largest);
        });
        block.each(panel_tokens, [&](int token) {
            float total = 0;
            for (int key = 0; key < count; ++key) total += channel_of(first + token, key);
            set_channel(to + token, KeyBlocks::total_row, total);
        });
    }
};
DAUB_BLOCK_KERNEL(ScoreKeysInBlocks)

/// An item is up to `BlockProduct::rows` channels of one head of one panel.
struct MixValuesInBlocks : Mixing {
    static constexpr int threads = BlockProduct::threads;

    struct Shared {
        BlockProduct::Shared product;
        float largest[panel_tokens];
        float total[panel_tokens];
        float share[panel_tokens];
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        const int depth = out.channels / blocks.heads;
        const auto [head_of_panel, first, end] = ChannelShares{depth, BlockProduct::rows}[block.item];
        const int panel = head_of_panel / blocks.heads, head = head_of_panel % blocks.heads;
        const int first_channel = head * depth + first, channels = end - first;
        const auto scores_of = [&](int key_block) { return &scores[blocks.start(panel, head, key_block)]; };
        const auto weight_of = [&](int key_block, int token) {
            return softmax_weight(channel_of(scores_of(key_block) + token, KeyBlocks::largest_row) -
                                  shared.largest[token]);
        };
        block.each(panel_tokens, [&](int token) {
            float largest = channel_of(scores_of(0) + token, KeyBlocks::largest_row), total = 0;
            for (int i = 1; i < blocks.count; ++i)
                largest = max(largest, channel_of(scores_of(i) + token, KeyBlocks::largest_row));
            shared.largest[token] = largest;
            for (int i = 0; i < blocks.count; ++i)
                total += channel_of(scores_of(i) + token, KeyBlocks::total_row) * weight_of(i, token);
            shared.total[token] = total;
        });

        BlockProduct::Tiles mixed;
        block.all([&](int thread) { mixed[thread] = {}; });
        for (int key_block = 0; key_block < blocks.count; ++key_block) {
            block.each(panel_tokens,
                       [&](int token) { shared.share[token] = weight_of(key_block, token) / shared.total[token]; });
            const int* listed = blocks.keys_of(panel, key_block);
            BlockProduct::Tiles tiles;
            BlockProduct::multiply<true>(
                block, shared.product, tiles, scores_of(key_block) + KeyBlocks::first_key_row * panel_tokens,
                blocks.keys_in(key_block), [&](int row, int key) {
                    if (row >= channels) return Four{};
                    const float* from =
                        values.at(0, 0) + (first_channel + row) * panel_tokens + values.offset(listed[key]);
                    return Four{{channel_of(from, 0), channel_of(from, 1), channel_of(from, 2), channel_of(from, 3)}};
                });
            block.all([&](int thread) {
                BlockProduct::each(thread, mixed[thread], [&](int row, int token, float& sum) {
                    sum = fma(tiles[thread].sums[row & 3][token & 3], shared.share[token], sum);
                });
            });
        }
        block.all([&](int thread) {
            BlockProduct::each(thread, mixed[thread], [&](int row, int token, float sum) {
                if (row < channels) set_channel(out.at(panel, token), first_channel + row, sum);
            });
        });
    }
};
DAUB_BLOCK_KERNEL(MixValuesInBlocks)

/// An item is a panel.
struct NormalizeTokensInBlocks : Normalization {
    static constexpr int threads = 256;

    struct Shared {
        Sums<panel_tokens, threads / 2> sums;
        float means[panel_tokens];
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        float(&totals)[panel_tokens] = shared.sums.totals;
        const auto sum_channels = [&](auto term) {
            block.each(panel_tokens, [&](int token) { totals[token] = 0; });
            block.add_up(shared.sums, in.channels, [&](int channel, auto add) {
                for (int first = 0; first < panel_tokens; first += 4) {
                    const Four four = Four::at(in.at(block.item, first) + channel * panel_tokens);
                    for (int i = 0; i < 4; ++i) add(first + i, term(first + i, four.values[i]));
                }
            });
        };
        sum_channels([](int /*token*/, float value) { return value; });
        block.each(panel_tokens, [&](int token) { shared.means[token] = totals[token] / to_float(in.channels); });
        sum_channels([&](int token, float value) { return square(value - shared.means[token]); });
        block.all([&](int thread) {
            const int token = thread % panel_tokens;
            const float mean = shared.means[token], scale = scale_of(totals[token]);
            for (int channel = thread / panel_tokens; channel < in.channels; channel += threads / panel_tokens)
                write(block.item, token, channel, mean, scale);
        });
    }
};
DAUB_BLOCK_KERNEL(NormalizeTokensInBlocks)

#endif

}  // namespace daub::kernels::inline DAUB_ISA
