#pragma once

#include "kernels/dialect/bits.h"
#include "kernels/dialect/block_kernel.h"
#include "kernels/dialect/exchange.h"

namespace daub::kernels::inline DAUB_ISA {

/// What is known of a region, at its first cell. Each number only rises, so the order of the cells does not matter.
struct RegionTally {
    std::uint32_t label;       ///< of any cell: how many cells follow the first that it is known to join, plus 1; or 0
    std::uint32_t from_right;  ///< of its leftmost column
    std::uint32_t right;
    std::uint32_t bottom;
    int cells;
};

/// Keeps the few connected regions of a small picture that could be characters. There is one item.
struct KeepLargestRegions {
    static constexpr int most_regions = 3;
    /// Shares of the picture: less is a speck, and more is scenery.
    static constexpr float least_share = 0.01f;
    static constexpr float most_share = 0.3f;
    /// A region is kept only if it has this share of the largest, and fills this share of its box.
    static constexpr float least_of_largest = 0.35f;
    static constexpr float least_filled = 0.3f;
    static constexpr int threads = 1024;

    Input in;
    Array<RegionTally> tallies;  ///< by cell
    Output out;

    struct Region {
        int first;
        int cells;
    };

    struct Shared {
        int counts[threads];
        Region large[128];  ///< there is room for as many as `least_share` allows
        Region best[most_regions];
        std::uint32_t last_busy_round;
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        const int count = tallies.width;
        label_regions(block, shared);
        block.each(count, [&](int cell) {
            if (tallies[cell].label == 0) return;
            RegionTally& region = tallies[first_of(cell)];
            raise_to(region.from_right, as_unsigned(in.width - 1 - cell % in.width));
            raise_to(region.right, as_unsigned(cell % in.width));
            raise_to(region.bottom, as_unsigned(cell / in.width));
            add_to(region.cells, 1);
        });
        choose(block, shared);
        block.each(count, [&](int cell) {
            bool is_kept = false;
            for (const Region& kept : shared.best)
                is_kept = is_kept || (first_of(cell) == kept.first &&
                                      to_float(kept.cells) > least_of_largest * to_float(shared.best[0].cells));
            out.row(cell / in.width, 0)[cell % in.width] = is_kept ? 1.f : 0.f;
        });
    }

    /// For a cell in no region, one beyond the last.
    DAUB_INLINE int first_of(int cell) const { return tallies.width - as_signed(peek(tallies[cell].label)); }

    /// Each cell takes the earliest label that a neighbour's first cell has, and passes it on to its own first cell.
    /// Threads may see each other's changes, which only ends it sooner.
    DAUB_INLINE void label_regions(Block<threads> block, Shared& shared) const {
        const int count = tallies.width;
        block.each(count, [&](int cell) {
            tallies[cell] = {.label =
                                 in.value(cell % in.width, cell / in.width) > 0.5f ? as_unsigned(count - cell) : 0};
            if (cell == 0) shared.last_busy_round = 0;
        });
        for (std::uint32_t round = 1; block.take(shared.last_busy_round) + 1 == round; ++round) {
            block.each(count, [&](int cell) {
                const int own = first_of(cell), x = cell % in.width;
                if (own == count) return;
                int earliest = own;
                const auto meet = [&](bool exists, int other) {
                    if (exists) earliest = min(earliest, first_of(other));
                };
                meet(x > 0, cell - 1), meet(x + 1 < in.width, cell + 1);
                meet(cell >= in.width, cell - in.width), meet(cell + in.width < count, cell + in.width);
                earliest = first_of(first_of(earliest));
                if (earliest == own) return;
                raise_to(tallies[cell].label, as_unsigned(count - earliest));
                raise_to(tallies[own].label, as_unsigned(count - earliest));
                raise_to(shared.last_busy_round, round);
            });
        }
    }

    /// A straggling region, such as the edge of a wall makes, is no character.
    DAUB_INLINE bool could_be_character(int first) const {
        const RegionTally& region = tallies[first];
        const float cells = to_float(region.cells), count = to_float(tallies.width);
        if (cells < least_share * count || cells > most_share * count) return false;
        const int width = as_signed(region.right + region.from_right) + 2 - in.width;
        return !(cells < least_filled * to_float(width * (as_signed(region.bottom) - first / in.width + 1)));
    }

    DAUB_INLINE void choose(Block<threads> block, Shared& shared) const {
        const int share = (tallies.width + threads - 1) / threads;
        const auto each_large = [&](int thread, auto visit) {
            for (int cell = thread * share; cell < min((thread + 1) * share, tallies.width); ++cell) {
                if (could_be_character(cell)) visit(cell);
            }
        };
        block.all([&](int thread) {
            shared.counts[thread] = 0;
            each_large(thread, [&](int) { ++shared.counts[thread]; });
        });
        const int large = block.scan(shared.counts, threads);
        block.all([&](int thread) {
            each_large(thread, [&](int cell) { shared.large[shared.counts[thread]++] = {cell, tallies[cell].cells}; });
        });
        block.once([&] {
            for (Region& kept : shared.best) kept = {};
            for (int index = 0; index < large; ++index) {
                Region found = shared.large[index];
                for (Region& kept : shared.best) {
                    const Region before = kept;
                    if (found.cells > before.cells) kept = found, found = before;
                }
            }
        });
    }
};
DAUB_BLOCK_KERNEL(KeepLargestRegions)

}  // namespace daub::kernels::inline DAUB_ISA
