// Attention in two steps. Keys are scored in blocks, each against its own largest score, so that a block's softmax is
// made in the cache and a GPU has many tasks. Mixing then weighs the blocks against each other.
#pragma once

#include "kernels/neural/product.h"

namespace daub::kernels::inline DAUB_ISA {

/// Which keys each panel of queries sees, and where their scores lie.
struct KeyBlocks {
    static constexpr int most_keys = 256;
    /// A block's rows are its largest score, the sum of its weights, and then each key's weight.
    static constexpr int largest_row = 0;
    static constexpr int total_row = 1;
    static constexpr int first_key_row = 2;

    Array<const int> keys;    ///< `key_count` tokens for each group
    Array<const int> groups;  ///< by panel of queries
    int key_count;
    int heads;
    int count;
    int rows;

    DAUB_INLINE int keys_in(int block) const { return min(key_count - block * most_keys, int{most_keys}); }
    DAUB_INLINE const int* keys_of(int panel, int block) const {
        return &keys[groups[panel] * key_count + block * most_keys];
    }
    DAUB_INLINE int start(int panel, int head, int block) const {
        return ((panel * heads + head) * count + block) * rows * panel_tokens;
    }
};

/// Smaller weights would count for nothing, and make slow subnormal products.
DAUB_INLINE F softmax_weight(F below_largest) { return exp2(max(below_largest, F(-50.f))); }

/// A task is one block of keys, for one head of one panel of queries.
struct Scoring {
    Array<float> scores;
    TokensIn queries;
    TokensIn keys;
    KeyBlocks blocks;
    int query_count;
    int panels;
    float scale;  ///< to powers of two
};

struct ScoreKeys : Scoring {
    static constexpr int tokens_a_call = ProductTile::tokens;

    DAUB_INLINE void operator()(int task, int lane) const {
        const int panel = task % panels;
        if (panel * panel_tokens + lane >= query_count) return;
        const int block = task / panels % blocks.count;
        const int head = task / panels / blocks.count;
        const int depth = queries.channels / blocks.heads;
        const int count = blocks.keys_in(block);
        const int* listed = blocks.keys_of(panel, block);
        const float* query = queries.at(panel, lane) + head * depth * panel_tokens;
        float* to = &scores[blocks.start(panel, head, block) + lane];

        for (int first = 0; first < count; first += ProductTile::rows) {
            const float* key[ProductTile::rows];
            DAUB_UNROLL
            for (int row = 0; row < ProductTile::rows; ++row)
                key[row] =
                    keys.at(0, 0) + head * depth * panel_tokens + keys.offset(listed[min(first + row, count - 1)]);
            ProductTile tile;
            tile.clear();
            for (std::ptrdiff_t at = 0; at < depth * panel_tokens; at += panel_tokens)
                tile.add(query + at, [&](int row) { return key[row][at]; });
            tile.each([&](int row, int offset, F& sum) {
                set_channel(to + offset, KeyBlocks::first_key_row + first + row, sum * scale);
            });
        }
        for (int offset = 0; offset < tokens_a_call; offset += lane_count) soften(to + offset, count);
    }

    DAUB_INLINE static void soften(float* block, int count) {
        float* first = block + KeyBlocks::first_key_row * panel_tokens;
        F largest = channel_of(first, 0);
        for (int key = 1; key < count; ++key) largest = max(largest, channel_of(first, key));
        F total = 0.f;
        for (int key = 0; key < count; ++key) {
            const F weight = softmax_weight(channel_of(first, key) - largest);
            set_channel(first, key, weight);
            total += weight;
        }
        set_channel(block, KeyBlocks::largest_row, largest);
        set_channel(block, KeyBlocks::total_row, total);
    }
};
DAUB_PANEL_KERNEL(ScoreKeys)

/// A task makes some channels of one head of one panel. They share each block of scores while it is in the cache.
struct Mixing {
    TokensOut out;
    Array<const float> scores;
    TokensIn values;
    KeyBlocks blocks;
    int query_count;
    int channels_a_task;
};

struct MixValues : Mixing {
    static constexpr int tokens_a_call = ProductTile::tokens;

    DAUB_INLINE void operator()(int task, int lane) const {
        const int panel = task / (out.channels / channels_a_task);
        if (panel * panel_tokens + lane >= query_count) return;
        const int first = task % (out.channels / channels_a_task) * channels_a_task;
        const int head = first / (out.channels / blocks.heads);
        const auto block_at = [&](int block) { return &scores[blocks.start(panel, head, block) + lane]; };

        F largest[ProductTile::vectors]{};
        F total[ProductTile::vectors];
        const auto weight_of = [&](int block, int offset) {
            return softmax_weight(channel_of(block_at(block) + offset, KeyBlocks::largest_row) -
                                  largest[offset / lane_count]);
        };
        for (int offset = 0; offset < tokens_a_call; offset += lane_count) {
            F most = channel_of(block_at(0) + offset, KeyBlocks::largest_row);
            for (int block = 1; block < blocks.count; ++block)
                most = max(most, channel_of(block_at(block) + offset, KeyBlocks::largest_row));
            largest[offset / lane_count] = most;
            F sum = 0.f;
            for (int block = 0; block < blocks.count; ++block)
                sum += channel_of(block_at(block) + offset, KeyBlocks::total_row) * weight_of(block, offset);
            total[offset / lane_count] = sum;
        }

        float* to = out.at(panel, lane);
        for (int block = 0; block < blocks.count; ++block) {
            F share[ProductTile::vectors];
            for (int vector = 0; vector < ProductTile::vectors; ++vector)
                share[vector] = weight_of(block, vector * lane_count) / total[vector];
            for (int channel = first; channel < first + channels_a_task; channel += ProductTile::rows) {
                ProductTile tile = mix(block_at(block), blocks.keys_of(panel, block), blocks.keys_in(block), channel);
                tile.each([&](int row, int offset, F& sum) {
                    const F before = block == 0 ? F(0.f) : channel_of(to + offset, channel + row);
                    set_channel(to + offset, channel + row, fma(sum, share[offset / lane_count], before));
                });
            }
        }
    }

    DAUB_INLINE ProductTile mix(const float* block, const int* listed, int count, int channel) const {
        const float* first = values.at(0, 0) + channel * panel_tokens;
        const float* weights = block + KeyBlocks::first_key_row * panel_tokens;
        ProductTile tile;
        tile.clear();
        for (int key = 0; key < count; ++key, weights += panel_tokens) {
            const float* value = first + values.offset(listed[key]);
            tile.add(weights, [=](int row) { return value[row * panel_tokens]; });
        }
        return tile;
    }
};
DAUB_PANEL_KERNEL(MixValues)

}  // namespace daub::kernels::inline DAUB_ISA
