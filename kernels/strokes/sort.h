#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/strokes/stroke.h"

namespace daub::kernels::inline DAUB_ISA {

/// Strokes are drawn in rising order of `rank`, and then of `id`.
struct SortKey {
    std::uint32_t rank;
    std::uint32_t id;
    int slot;

    DAUB_INLINE bool operator<(const SortKey& other) const {
        return rank != other.rank ? rank < other.rank : (id != other.id ? id < other.id : slot < other.slot);
    }
};

/// Coarse layers first, each from back to front, and free slots last. Every stroke lies a little above its surface, by
/// an amount of its own: otherwise those on one wall would overlap like tiles, and all flip when the camera turns.
struct MakeSortKeys {
    Array<const Stroke> strokes;
    Array<SortKey> keys;

    DAUB_INLINE void operator()(int slot) const {
        const Stroke& stroke = strokes[slot];
        if (stroke.id == 0) {
            keys[slot] = {~0U, ~0U, slot};
            return;
        }
        const float lifted = stroke.depth * (1 - 0.15f * uniform(hash(stroke.id + 77)));
        keys[slot] = {as_unsigned(stroke.layer) << 30 | (0x7fffffffU - as_unsigned(bits_of(lifted))) >> 1, stroke.id,
                      slot};
    }
};
DAUB_ITEM_KERNEL(MakeSortKeys)

/// One pass of Batcher's odd-even merge sort: within merges of two runs of `run`, keys `gap` apart are put in order. No
/// pass undoes any order, so a sort can be spread over frames. One item a pair; the count need not be a power of two.
struct OddEvenMergePass {
    Array<SortKey> keys;
    int run;
    int gap;

    DAUB_INLINE void operator()(int pair) const {
        const int low = 2 * pair - (pair & (gap - 1)) + (gap & (run - 1));
        const int high = low + gap;
        if (high >= keys.width || (low ^ high) >= 2 * run) return;
        const SortKey a = keys[low], b = keys[high];
        if (b < a) keys[low] = b, keys[high] = a;
    }
};
DAUB_ITEM_KERNEL(OddEvenMergePass)

/// A whole sort on a GPU begins with runs that fit in shared memory. `in` may be `out`.
struct SortRuns {
    Array<const SortKey> in;
    Array<SortKey> out;

    static constexpr int run = 1024;
    static constexpr int threads = run / 2;
    using Shared = SortKey[run];

    DAUB_INLINE void operator()(Block<threads> block, Shared& keys) const {
        const int first = block.item * run, count = min(in.width - first, int{run});
        block.each(run, [&](int i) { keys[i] = i < count ? in[first + i] : SortKey{~0U, ~0U, in.width}; });
        block.sort(keys, run);
        block.each(count, [&](int i) { out[first + i] = keys[i]; });
    }
};
DAUB_BLOCK_KERNEL(SortRuns)

/// Merges pairs of runs. Each key counts the lower ones in the other run, which gives its place, since no two are
/// equal.
struct MergeRuns {
    Array<const SortKey> in;
    Array<SortKey> out;
    int run;

    DAUB_INLINE void operator()(int index) const {
        const SortKey key = in[index];
        const int other = (index ^ run) & -run;
        int low = other, high = min(other + run, in.width);
        while (low < high) {
            const int middle = (low + high) / 2;
            if (in[middle] < key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        out[(index & ~run) + low - other] = key;
    }
};
DAUB_ITEM_KERNEL(MergeRuns)

/// The same order in one item, which is faster on a device with few threads. Sorts the first `count` keys, which are
/// in the order of their slots.
struct RadixSort {
    Array<const Pool> pool;
    Array<SortKey> keys;
    Array<SortKey> spare;
    Array<int> counts;

    static constexpr int digits = 256;

    DAUB_INLINE void operator()(int /*item*/) const {
        for (int shift = 0; shift < 64; shift += 16) {
            distribute(keys, spare, shift);
            distribute(spare, keys, shift + 8);
        }
    }

    DAUB_INLINE static int digit(const SortKey& key, int shift) {
        return as_signed(((shift < 32 ? key.id : key.rank) >> (shift % 32)) % digits);
    }

    DAUB_INLINE void distribute(const Array<SortKey>& from, const Array<SortKey>& to, int shift) const {
        const int count = pool[0].count;
        for (int i = 0; i < digits; ++i) counts[i] = 0;
        for (int i = 0; i < count; ++i) ++counts[digit(from[i], shift)];
        for (int i = 0, start = 0; i < digits; ++i) {
            const int size = counts[i];
            counts[i] = start;
            start += size;
        }
        for (int i = 0; i < count; ++i) to[counts[digit(from[i], shift)]++] = from[i];
    }
};
DAUB_ITEM_KERNEL(RadixSort)

struct ReorderStrokes {
    Array<const Stroke> in;
    Array<const SortKey> keys;
    Array<Stroke> out;

    DAUB_INLINE void operator()(int slot) const { out[slot] = in[keys[slot].slot]; }
};
DAUB_ITEM_KERNEL(ReorderStrokes)

}  // namespace daub::kernels::inline DAUB_ISA
