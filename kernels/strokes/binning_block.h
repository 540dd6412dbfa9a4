#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/strokes/binning.h"

namespace daub::kernels::inline DAUB_ISA {

/// `ListTiles` for a GPU. A block takes a batch of its region's strokes at a time, and finds each one's place in a
/// tile's list by counting bits.
struct ListTilesInBlocks : TileLists {
    static constexpr int threads = 256;
    static constexpr int batch_words = 8;
    static constexpr int batch = 32 * batch_words;
    static constexpr int tile_count = across * down;
    static constexpr int halves = 2 * across;

    struct Shared {
        int firsts[threads];  ///< in the region's strokes, of those in each thread's words
        int batch_splats[batch];
        std::uint8_t rows[batch][down][halves];  ///< a bit for each row of a tile that the stroke touches
        std::uint32_t touching[tile_count][batch_words];
        std::uint8_t listed_rows[tile_count][tile_capacity][2];
        int counts[tile_count];
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        const int column = block.item % regions.columns, row = block.item / regions.columns;
        const int words = word_count(), share = (words + threads - 1) / threads;
        const auto each_word = [&](int thread, auto visit) {
            for (int word = thread * share; word < min((thread + 1) * share, words); ++word)
                visit(word, strokes_in(column, row, word));
        };
        block.all([&](int thread) {
            int count = 0;
            each_word(thread, [&](int, std::uint32_t bits) { count += count_ones(bits); });
            shared.firsts[thread] = count;
            if (thread < tile_count) shared.counts[thread] = 0;
        });
        const int total = block.scan(shared.firsts, threads);
        for (int done = 0; done < total; done += batch) {
            block.all([&](int thread) {
                int place = shared.firsts[thread] - done;
                each_word(thread, [&](int word, std::uint32_t bits) {
                    for (; bits != 0; bits &= bits - 1, ++place) {
                        if (place >= 0 && place < batch) shared.batch_splats[place] = 32 * word + lowest_one(bits);
                    }
                });
            });
            list_batch(block, column, row, min(total - done, int{batch}), shared);
        }
        block.each(tile_count * tile_height * 2, [&](int i) {
            write_spans(tile_in(column, row, i / (2 * tile_height)), i / (2 * tile_height), i / 2 % tile_height, i % 2,
                        shared);
        });
    }

    DAUB_INLINE void list_batch(Block<threads> block, int column, int row, int count, Shared& shared) const {
        block.each(count * halves, [&](int i) {
            const SplatRows rows(splats[shared.batch_splats[i / halves]], halves * column, region_side * row);
            const int x = halves * column + i % halves;
            const SplatRows::Range range =
                x >= rows.halves().first && x < rows.halves().end ? rows.in_half(x) : SplatRows::Range{};
            for (int y = 0; y < down; ++y) {
                const int top = region_side * row + y * tile_height;
                const std::uint32_t before_first = (1U << clamp(range.first - top, 0, tile_height)) - 1;
                const std::uint32_t before_end = (1U << clamp(range.end - top, 0, tile_height)) - 1;
                shared.rows[i / halves][y][i % halves] = static_cast<std::uint8_t>(before_end & ~before_first);
            }
        });
        // The threads of a warp take the same word of different tiles.
        const int words = (count + 31) / 32;
        const auto rows_of = [&](int stroke, int tile) {
            return &shared.rows[stroke][tile / across][tile % across * 2];
        };
        block.each(words * tile_count, [&](int i) {
            const int tile = i % tile_count, word = i / tile_count;
            std::uint32_t bits = 0;
            for (int bit = 0; bit < min(count - 32 * word, 32); ++bit) {
                const std::uint8_t* rows = rows_of(32 * word + bit, tile);
                bits |= ((rows[0] | rows[1]) != 0 ? 1U : 0U) << bit;
            }
            shared.touching[tile][word] = bits;
        });
        const auto entries_before = [&](int tile, int word) {
            int entries = shared.counts[tile];
            for (int earlier = 0; earlier < word; ++earlier) entries += count_ones(shared.touching[tile][earlier]);
            return entries;
        };
        block.each(words * tile_count, [&](int i) {
            const int tile = i % tile_count, word = i / tile_count;
            int entry = entries_before(tile, word);
            for (std::uint32_t bits = shared.touching[tile][word]; bits != 0 && entry < tile_capacity;
                 bits &= bits - 1, ++entry) {
                const int stroke = 32 * word + lowest_one(bits);
                tile_in(column, row, tile).splats[entry] = shared.batch_splats[stroke];
                for (int half = 0; half < 2; ++half)
                    shared.listed_rows[tile][entry][half] = rows_of(stroke, tile)[half];
            }
        });
        block.each(tile_count,
                   [&](int tile) { shared.counts[tile] = min(entries_before(tile, words), tile_capacity); });
    }

    DAUB_INLINE static void write_spans(Tile& tile, int index, int row, int half, const Shared& shared) {
        const int count = shared.counts[index];
        if (row == 0 && half == 0) tile.count = count;
        for (int word = 0; word < tile_capacity / 32; ++word) {
            std::uint32_t bits = 0;
            for (int bit = 0; bit < min(count - 32 * word, 32); ++bit)
                bits |= (shared.listed_rows[index][32 * word + bit][half] >> row & 1U) << bit;
            tile.spans[word][half][row] = bits;
        }
    }
};
DAUB_BLOCK_KERNEL(ListTilesInBlocks)

}  // namespace daub::kernels::inline DAUB_ISA
