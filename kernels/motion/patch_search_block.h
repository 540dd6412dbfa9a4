#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/motion/patch_search.h"

namespace daub::kernels::inline DAUB_ISA {

#ifndef DAUB_SIMD

/// `SearchPatches` for a GPU, where a small picture has too few patches to give each a thread. A block takes a few
/// patches, tries several flows for each at once, and gives every column and then every sum a thread.
struct SearchPatchesInBlocks : PatchSearch {
    static constexpr int patches = 4;
    /// The guess, its neighbours' and no motion.
    static constexpr int tries = sides + 2;
    static constexpr int threads = patches * tries * patch_size;
    static constexpr int area = patch_size * patch_size;
    static constexpr int match_sums = 4;
    static constexpr int shape_sums = 5;

    struct Patch {
        Series<area> own[3];  ///< the picture and its gradient
        Series<area> differences[tries];
        Float2 flows[tries];
        float sums[tries * match_sums + shape_sums];
        Pixel place;
        Float2 start;
        Shape shape;
        Match best;
        Match still;
        float reach;
        bool is_moving;  ///< the step in `flows[0]` is worthwhile
    };

    struct Shared {
        Patch patch[patches];
        Series<area> ones;
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        const int count = min(out.width * out.height - block.item * patches, int{patches});
        const auto each_patch = [&](auto work) { block.each(count, [&](int i) { work(shared.patch[i]); }); };
        block.each(count * area, [&](int i) { read_own(block.item * patches + i / area, i % area, shared); });
        for (int first = 0; first <= (guess ? sides : scanned); first += tries) {
            block.each(count * tries, [&](int i) { propose(shared.patch[i / tries], i % tries, first); });
            compare<tries>(block, count, shared);
            each_patch([&](Patch& patch) { choose(patch, first); });
        }
        for (int step = 0; step < steps; ++step) {
            compare<1>(block, count, shared);
            each_patch([&](Patch& patch) { take_step(patch, step + 1 == steps); });
        }
    }

    DAUB_INLINE void read_own(int number, int pixel, Shared& shared) const {
        Patch& patch = shared.patch[number % patches];
        const Pixel place{number % out.width, number / out.width, 0};
        const Vec3 value = own(place, pixel % patch_size, pixel / patch_size);
        patch.own[0][pixel] = value.x, patch.own[1][pixel] = value.y, patch.own[2][pixel] = value.z;
        if (pixel == 0) patch.place = place;
        if (number % patches == 0) shared.ones[pixel] = 1;
    }

    DAUB_INLINE void propose(Patch& patch, int slot, int first) const {
        const int index = first + slot;
        Float2 flow{0, 0};
        if (index == 0) {
            flow = patch.start = start_of(patch.place);
        } else if (!guess) {
            flow = scanned_flow(index - 1);
        } else if (index <= sides) {
            flow = guess_beside(patch.place, index - 1);
        }
        patch.flows[slot] = flow;
    }

    /// Works out the sums of the first `slots` flows, and with all of them those of the shape too.
    template <int slots>
    DAUB_INLINE void compare(Block<threads> block, int count, Shared& shared) const {
        block.each(count * slots * patch_size, [&](int i) {
            Patch& patch = shared.patch[i / (slots * patch_size)];
            if (slots > 1 || patch.is_moving) subtract_column(patch, i / patch_size % slots, i % patch_size);
        });
        constexpr int sums = slots * match_sums + (slots > 1 ? shape_sums : 0);
        block.each(count * sums, [&](int i) {
            Patch& patch = shared.patch[i / sums];
            if (slots > 1 || patch.is_moving) patch.sums[i % sums] = sum_of(patch, i % sums, shared.ones);
        });
    }

    DAUB_INLINE void subtract_column(Patch& patch, int slot, int column) const {
        const Landing at = landing_of(patch.place, patch.flows[slot]);
        const int left = clamp(at.left + column, 0, other.width - 1),
                  right = clamp(at.left + column + 1, 0, other.width - 1);
        float values[patch_size + 1];
        DAUB_UNROLL
        for (int row = 0; row <= patch_size; ++row) {
            const float* line = other.row(at.top + row, 0);
            values[row] = mix(line[left], line[right], at.share.x);
        }
        DAUB_UNROLL
        for (int row = 0; row < patch_size; ++row) {
            const int pixel = row * patch_size + column;
            patch.differences[slot][pixel] = mix(values[row], values[row + 1], at.share.y) - patch.own[0][pixel];
        }
    }

    /// Every sum is of products, so that all threads run the same code. A flow's are its differences times 1,
    /// themselves and the gradient. The shape's are x, y, xx, xy and yy of the gradient.
    DAUB_INLINE static float sum_of(const Patch& patch, int number, const Series<area>& ones) {
        const int of_shape = number - tries * match_sums, of_match = number % match_sums;
        const Series<area>* a =
            of_shape < 0 ? &patch.differences[number / match_sums] : &patch.own[of_shape == 1 || of_shape == 4 ? 2 : 1];
        const Series<area>* b = &ones;
        if (of_shape >= 2) b = &patch.own[of_shape == 2 ? 1 : 2];
        if (of_shape < 0 && of_match > 0) b = of_match == 1 ? a : &patch.own[of_match - 1];
        float sum = 0;
        DAUB_UNROLL
        for (int i = 0; i < area / 4; ++i) {
            const auto x = a->fours[i], y = b->fours[i];
            for (int k = 0; k < 4; ++k) sum += x.values[k] * y.values[k];
        }
        return sum;
    }

    DAUB_INLINE static Match match_in(const Patch& patch, int slot, Float2 start) {
        const float* sums = &patch.sums[slot * match_sums];
        return match_of(patch.flows[slot], start, sums[0], sums[1], {sums[2], sums[3]});
    }

    DAUB_INLINE void choose(Patch& patch, int first) const {
        const Float2 start = patch.start;
        const int last = guess ? sides : scanned;
        Match best = first == 0 ? match_in(patch, 0, start) : patch.best;
        for (int slot = first == 0 ? 1 : 0; slot < tries && first + slot <= last; ++slot)
            keep_better(match_in(patch, slot, start), may_improve(patch.flows[slot], best), 0, best);
        patch.best = best;
        if (first + tries <= last) return;
        if (guess) patch.still = match_in(patch, tries - 1, {0, 0});
        const float* sums = &patch.sums[tries * match_sums];
        patch.shape = shape_of({{sums[0], sums[1]}, sums[2], sums[3], sums[4]});
        plan_step(patch, best, 1);
    }

    DAUB_INLINE static void plan_step(Patch& patch, const Match& best, float reach) {
        const Float2 move = descend(patch.shape, best, patch.start) * reach;
        patch.flows[0] = best.flow + move;
        patch.is_moving = is_worthwhile(move);
        patch.reach = reach;
    }

    DAUB_INLINE void take_step(Patch& patch, bool is_last) const {
        Match best = patch.best;
        if (patch.is_moving) {
            const float before = best.cost;
            keep_better(match_in(patch, 0, patch.start), true, 0, best);
            patch.best = best;
            if (!is_last) plan_step(patch, best, best.cost < before ? patch.reach : patch.reach * 0.5f);
        }
        if (!is_last) return;
        if (guess) keep_better(patch.still, moves(best), still_margin, best);
        write(patch.place, patch.start, best);
    }
};
DAUB_BLOCK_KERNEL(SearchPatchesInBlocks)

#endif

}  // namespace daub::kernels::inline DAUB_ISA
