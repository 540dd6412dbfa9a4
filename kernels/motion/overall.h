#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/dialect/homography.h"
#include "kernels/dialect/random.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

// The background's movement as one homography: the best of many guesses from three samples each, then refined by
// least squares in which what moves otherwise counts less and less.

/// Writes the motion in frame heights, and 1 if the sample may be background.
struct MotionSamples {
    Input motion;
    Input matte;
    Input depth;
    Output out;
    Float2 scale;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 moved = motion.xy(p) * scale;
        F weight = matte ? select(matte.at(p, 0) > 0.f, 0.f, 1.f) : F(1.f);
        // Some renderers give the sky no motion even when the camera turns.
        if (depth) weight = select(depth.at(p, 0) < sky_depth, weight, 0.f);
        out.set(p, Vec3{clamp(moved.x, -2.f, 2.f), clamp(moved.y, -2.f, 2.f), weight});
    }
};
DAUB_PIXEL_KERNEL(MotionSamples)

struct SampleGrid {
    Input values;
    Canvas canvas;

    DAUB_INLINE Float2 place(int x, int y) const {
        return canvas.place(Float2{to_float(x) + 0.5f, to_float(y) + 0.5f});
    }
    DAUB_INLINE Float2 motion(int x, int y) const { return {values.value(x, y, 0), values.value(x, y, 1)}; }
    DAUB_INLINE float weight(int x, int y) const { return values.value(x, y, 2); }
    DAUB_INLINE float miss(const Homography& fit, int x, int y) const {
        return length(fit.offset(place(x, y)) - motion(x, y));
    }
};

struct GuessMovement {
    SampleGrid grid;
    Array<Guess> guesses;

    static constexpr int threads = 256;
    using Shared = Sums<2, threads>;

    DAUB_INLINE void operator()(Block<threads> block, Shared& sums) const {
        const Homography fit = guess(block.item);
        const float miss = typical_miss(block, fit, sums);
        block.once([&] { guesses[block.item] = {fit, miss}; });
    }

    DAUB_INLINE Homography guess(int item) const {
        Float2 places[3], motions[3];
        for (int i = 0; i < 3; ++i) {
            int x = 0, y = 0;
            for (int attempt = 0; attempt < 8; ++attempt) {
                const std::uint32_t bits = hash(hash(hash(7U, item), i), attempt);
                x = to_int(uniform(bits) * to_float(grid.values.width));
                y = to_int(uniform(hash(bits)) * to_float(grid.values.height));
                if (grid.weight(x, y) > 0) break;
            }
            places[i] = grid.place(x, y);
            motions[i] = grid.motion(x, y);
        }
        const Float2 a = places[1] - places[0], b = places[2] - places[0];
        const float area = a.x * b.y - a.y * b.x;
        const float inverse = abs(area) > 0.02f ? 1 / area : 0;
        const Float2 da = motions[1] - motions[0], db = motions[2] - motions[0];
        const Float2 per_x = (da * b.y - db * a.y) * inverse, per_y = (db * a.x - da * b.x) * inverse;
        const Float2 shift = motions[0] - per_x * places[0].x - per_y * places[0].y;
        return {{per_x.x, per_y.x, shift.x}, {per_x.y, per_y.y, shift.y}, {0, 0}};
    }

    /// A geometric mean, which rewards explaining most samples well, whatever the speed. It takes every third sample
    /// of every second row.
    DAUB_INLINE float typical_miss(Block<threads> block, const Homography& fit, Shared& sums) const {
        const int columns = (grid.values.width + 2) / 3;
        block.once([&] { sums.totals[0] = 0, sums.totals[1] = 1e-6f; });
        block.add_up(sums, (grid.values.height + 1) / 2 * columns, [&](int i, auto add) {
            const int x = i % columns * 3 + i / columns % 2, y = i / columns * 2;
            if (x >= grid.values.width) return;
            // A HUD is explained perfectly by no movement, and must not outvote the scene.
            const Float2 motion = grid.motion(x, y);
            const float weight = grid.weight(x, y) * (dot(motion, motion) < 1e-8f ? 0.5f : 1.f);
            add(0, weight * log2(grid.miss(fit, x, y) + 1e-3f));
            add(1, weight);
        });
        return max(exp2(sums.totals[0] / sums.totals[1]) - 1e-3f, 0.f);
    }
};
DAUB_BLOCK_KERNEL(GuessMovement)

struct BestGuess {
    Array<const Guess> guesses;
    Array<Guess> best;

    static constexpr int threads = 64;
    using Shared = Candidate[threads];

    DAUB_INLINE void operator()(Block<threads> block, Shared& room) const {
        const int winner = block.best(room, guesses.width, -3e38f, [&](int i) { return -guesses[i].miss; });
        block.once([&] { best[0] = guesses[max(winner, 0)]; });
    }
};
DAUB_BLOCK_KERNEL(BestGuess)

/// For the eight numbers of a homography: the upper half of the matrix row by row, with the right-hand side as a ninth
/// column, and then the weighted miss and the weight.
struct NormalEquations {
    static constexpr int miss = 44;
    static constexpr int weight = 45;
    static constexpr int count = 46;
    float sums[count];

    DAUB_INLINE static int index(int row, int column) { return row * 9 - row * (row - 1) / 2 + column - row; }
};

/// One row of samples an item.
struct SumMovement {
    SampleGrid grid;
    Array<const Guess> guess;
    Array<NormalEquations> rows;

    static constexpr int threads = 64;
    using Shared = Sums<NormalEquations::count, threads>;

    DAUB_INLINE void operator()(Block<threads> block, Shared& sums) const {
        const int y = block.item;
        const float tolerance = 2 * guess[0].miss + 2e-4f;
        block.each(NormalEquations::count, [&](int i) { sums.totals[i] = 0; });
        block.add_up(sums, grid.values.width, [&](int x, auto add) {
            const Float2 at = grid.place(x, y), moved = grid.motion(x, y), was = at + moved;
            const float miss = grid.miss(guess[0].fit, x, y);
            const float weight = grid.weight(x, y) / square(1 + square(miss / tolerance));
            const float across[9] = {at.x, at.y, 1, 0, 0, 0, -was.x * at.x, -was.x * at.y, moved.x};
            const float down[9] = {0, 0, 0, at.x, at.y, 1, -was.y * at.x, -was.y * at.y, moved.y};
            DAUB_UNROLL
            for (int i = 0; i < 8; ++i) {
                DAUB_UNROLL
                for (int j = i; j < 9; ++j)
                    add(NormalEquations::index(i, j), weight * (across[i] * across[j] + down[i] * down[j]));
            }
            add(NormalEquations::miss, weight * miss);
            add(NormalEquations::weight, weight);
        });
        block.each(NormalEquations::count, [&](int i) { rows[y].sums[i] = sums.totals[i]; });
    }
};
DAUB_BLOCK_KERNEL(SumMovement)

struct SolveMovement {
    Array<const NormalEquations> parts;
    Array<Guess> solved;

    static constexpr int threads = 64;
    using Shared = Sums<NormalEquations::count, threads>;

    DAUB_INLINE void operator()(Block<threads> block, Shared& sums) const {
        block.each(NormalEquations::count, [&](int i) { sums.totals[i] = 0; });
        block.add_up(sums, parts.width, [&](int y, auto add) {
            DAUB_UNROLL
            for (int i = 0; i < NormalEquations::count; ++i) add(i, parts[y].sums[i]);
        });
        block.once([&] { solve(sums.totals); });
    }

    DAUB_INLINE void solve(const float (&sums)[NormalEquations::count]) const {
        float rows[8][9];
        for (int i = 0; i < 8; ++i) {
            for (int j = i; j < 9; ++j) rows[i][j] = sums[NormalEquations::index(i, j)];
        }
        const float weight = sums[NormalEquations::weight];
        // The matrix is symmetric and, with a ridge, positive definite, so its upper half needs no pivoting.
        const float ridge = 1e-6f * weight + 1e-9f;
        for (int i = 0; i < 8; ++i) {
            rows[i][i] = max(rows[i][i], 0.f) + ridge;
            for (int below = i + 1; below < 8; ++below) {
                const float share = rows[i][below] / rows[i][i];
                for (int j = below; j < 9; ++j) rows[below][j] -= share * rows[i][j];
            }
        }
        float h[8];
        for (int i = 7; i >= 0; --i) {
            float rest = rows[i][8];
            for (int j = i + 1; j < 8; ++j) rest -= rows[i][j] * h[j];
            h[i] = clamp(rest / rows[i][i], -4.f, 4.f);
        }
        solved[0] = {{{h[0], h[1], h[2]}, {h[3], h[4], h[5]}, {h[6], h[7]}},
                     sums[NormalEquations::miss] / max(weight, 1e-9f)};
    }
};
DAUB_BLOCK_KERNEL(SolveMovement)

}  // namespace daub::kernels::inline DAUB_ISA
