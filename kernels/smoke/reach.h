#pragma once

#include "kernels/dialect/kernel.h"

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

/// For each row, the places from which a bilinear tap reaches a first channel that is not 0. None after a cut.
struct ReachOfRows {
    Input in;
    Input cut;
    Array<Reach> rows;

    static constexpr int run = 8;

    DAUB_INLINE void operator()(int y) const {
        rows[y] = {};
        if (cut && cut.value(0, 0) > 0) return;
        const float* row = in.row(y, 0);
        int left = 0;
        while (left < in.width && is_empty(row + left)) left += run;
        if (left >= in.width) return;
        int right = in.width;
        while (right > left && is_empty(row + right - run)) right -= run;
        rows[y].add({to_float(left - 1), to_float(y - 1)}, {to_float(right + 1), to_float(y + 2)});
    }

    /// It may reach into the row's apron, which repeats the edge.
    DAUB_INLINE static bool is_empty(const float* values) {
        std::uint32_t bits = 0;
        DAUB_UNROLL
        for (int index = 0; index < run; ++index) bits |= reinterpret_bits<std::uint32_t>(values[index]);
        return bits == 0;
    }
};
DAUB_ITEM_KERNEL(ReachOfRows)

struct JoinReaches {
    Array<const Reach> parts;
    Array<Reach> whole;

    DAUB_INLINE void operator()(int /*item*/) const {
        Reach joined;
        for (int index = 0; index < parts.width; ++index) joined.add(parts[index].low, parts[index].high);
        whole[0] = joined;
    }
};
DAUB_ITEM_KERNEL(JoinReaches)

}  // namespace daub::kernels::inline DAUB_ISA
