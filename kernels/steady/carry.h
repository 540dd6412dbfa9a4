#pragma once

#include "kernels/steady/patches.h"

namespace daub::kernels::inline DAUB_ISA {

/// Each patch shows another part of a tiling texture. Those parts are unrelated, so weights whose squares add up to 1
/// keep the texture's contrast where patches overlap (Yu et al. 2011).
struct Carry {
    Input tile;
    Patches patches;
    Output out;
    std::uint32_t seed;
    float mean;

    DAUB_INLINE void operator()(Pixel p) const {
        F sum = 0.f;
        for (PatchColumns column(patches, p); column; ++column) {
            const Patch upper = column[0], lower = column[1];
            const F shown = read(p, upper) * sqrt(upper.down) + read(p, lower) * sqrt(lower.down);
            sum = select(upper.across > 0.f, sum + shown * sqrt(upper.across), sum);
        }
        out.set(p, sum + mean);
    }

    /// Less the mean.
    DAUB_INLINE F read(Pixel p, const Patch& patch) const {
        const std::uint32_t bits = hash(seed, patch.number);
        const Tap tap = tap_at(-patch.origin.x, -patch.origin.y);
        const int x = within(p.x + tap.dx + scaled(bits >> 16, tile.width), tile.width);
        const int y = within(p.y + tap.dy + scaled(bits & 0xffffU, tile.height), tile.height);
        const F above = across(tile.row(y, p.channel), x, tap.share_x);
        const F below = across(tile.row(y + 1 < tile.height ? y + 1 : 0, p.channel), x, tap.share_x);
        return mix(above, below, tap.share_y) - mean;
    }

    DAUB_INLINE static int scaled(std::uint32_t sixteen_bits, int length) {
        return as_signed((sixteen_bits * as_unsigned(length)) >> 16);
    }

    DAUB_INLINE static int within(int index, int length) {
        if (index >= 0 && index < length) return index;
        const int rest = index % length;
        return rest < 0 ? rest + length : rest;
    }

    DAUB_INLINE F across(const float* row, int x, float share) const {
        if (x + lane_count < tile.width) return mix(load(row, x), load(row, x + 1), share);
        I left = lane_numbers() + x;
        while (any(left >= tile.width)) left = select(left >= tile.width, left - tile.width, left);
        return mix(gather(row, left), gather(row, select(left + 1 < tile.width, left + 1, I(0))), share);
    }
};
DAUB_CHANNEL_KERNEL(Carry)

}  // namespace daub::kernels::inline DAUB_ISA
