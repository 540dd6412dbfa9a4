#pragma once

#include "kernels/dialect/block_kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// A box outside which a kernel has nothing to do. Smoke covers a small part of most frames.
struct Reach {
    Float2 low{1e30f, 1e30f};
    Float2 high{-1e30f, -1e30f};

    DAUB_INLINE void add(Float2 from, Float2 to) {
        low = {min(low.x, from.x), min(low.y, from.y)};
        high = {max(high.x, to.x), max(high.y, to.y)};
    }
    DAUB_INLINE bool holds_any(Vec2 place) const {
        return any(place.x > low.x && place.x < high.x && place.y > low.y && place.y < high.y);
    }
};

/// What the threads of a block need to join their reaches. A `Reach` has default values, which shared memory may not.
struct Reaches {
    static constexpr int threads = 256;

    struct Box {
        Float2 low, high;
    };
    using Shared = Box[threads];

    template <class Part>
    DAUB_INLINE static void join(Block<threads> block, Shared& room, int count, Part part, Reach& result) {
        const auto box_of = [&](int index) {
            const Reach reach = part(index);
            return Box{reach.low, reach.high};
        };
        const auto joined = [](Box a, Box b) {
            Reach both{a.low, a.high};
            both.add(b.low, b.high);
            return Box{both.low, both.high};
        };
        const Box all = block.reduce(room, count, Box{Reach{}.low, Reach{}.high}, box_of, joined);
        block.once([&] { result = {all.low, all.high}; });
    }
};

/// For each band of rows, the places from which a bilinear tap reaches a first channel that is not 0. None after a cut.
struct ReachOfBands {
    Input in;
    Input cut;
    Array<Reach> bands;

    static constexpr int band_rows = 8;
    static constexpr int threads = Reaches::threads;
    using Shared = Reaches::Shared;
    /// Of pixels that are tested together.
    static constexpr int run = 8;

    DAUB_INLINE void operator()(Block<threads> block, Shared& room) const {
        const int top = block.item * band_rows;
        const int rows = cut && cut.value(0, 0) > 0 ? 0 : min(in.height - top, int{band_rows});
        const auto reach_of = [&](int index) {
            const int left = index / band_rows * run, y = top + index % band_rows;
            if (index % band_rows >= rows || is_empty(left, y)) return Reach{};
            return Reach{{to_float(left - 1), to_float(y - 1)},
                         {to_float(min(left + run, in.width) + 1), to_float(y + 2)}};
        };
        Reaches::join(block, room, (in.width + run - 1) / run * band_rows, reach_of, bands[block.item]);
    }

    /// The last run of a row overlaps the one before. In a row shorter than a run, it would reach into the apron.
    DAUB_INLINE bool is_empty(int left, int y) const {
        if (in.width < run) return false;
        const float* values = in.row(y, 0) + min(left, in.width - run);
        std::uint32_t bits = 0;
        DAUB_UNROLL
        for (int index = 0; index < run; ++index) bits |= reinterpret_bits<std::uint32_t>(values[index]);
        return bits == 0;
    }
};
DAUB_BLOCK_KERNEL(ReachOfBands)

struct JoinReaches {
    Array<const Reach> parts;
    Array<Reach> whole;

    static constexpr int threads = Reaches::threads;
    using Shared = Reaches::Shared;

    DAUB_INLINE void operator()(Block<threads> block, Shared& room) const {
        Reaches::join(block, room, parts.width, [&](int index) { return parts[index]; }, whole[0]);
    }
};
DAUB_BLOCK_KERNEL(JoinReaches)

}  // namespace daub::kernels::inline DAUB_ISA
