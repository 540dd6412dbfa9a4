#pragma once

#include "kernels/dialect/homography.h"
#include "kernels/dialect/kernel.h"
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

    DAUB_INLINE void operator()(int item) const {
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
        const Homography fit{{per_x.x, per_y.x, shift.x}, {per_x.y, per_y.y, shift.y}, {0, 0}};
        guesses[item] = {fit, typical_miss(fit)};
    }

    /// A geometric mean, which rewards explaining most samples well, whatever the speed.
    DAUB_INLINE float typical_miss(const Homography& fit) const {
        float sum = 0, total = 1e-6f;
        for (int y = 0; y < grid.values.height; y += 2) {
            for (int x = y / 2 % 2; x < grid.values.width; x += 3) {
                const float miss = grid.miss(fit, x, y);
                // A HUD is explained perfectly by no movement, and must not outvote the scene.
                const Float2 motion = grid.motion(x, y);
                const float weight = grid.weight(x, y) * (dot(motion, motion) < 1e-8f ? 0.5f : 1.f);
                sum += weight * log2(miss + 1e-3f);
                total += weight;
            }
        }
        return max(exp2(sum / total) - 1e-3f, 0.f);
    }
};
DAUB_ITEM_KERNEL(GuessMovement)

struct BestGuess {
    Array<const Guess> guesses;
    Array<Guess> best;

    DAUB_INLINE void operator()(int /*item*/) const {
        int winner = 0;
        for (int i = 1; i < guesses.width; ++i) winner = guesses[i].miss < guesses[winner].miss ? i : winner;
        best[0] = guesses[winner];
    }
};
DAUB_ITEM_KERNEL(BestGuess)

/// For the eight numbers of a homography, with the right-hand side as a ninth column.
struct NormalEquations {
    float rows[8][9];
    float miss;
    float weight;
};

/// One row of samples an item.
struct SumMovement {
    SampleGrid grid;
    Array<const Guess> guess;
    Array<NormalEquations> sums;

    DAUB_INLINE void operator()(int y) const {
        NormalEquations& sum = sums[y];
        sum = {};
        const float tolerance = 2 * guess[0].miss + 2e-4f;
        for (int x = 0; x < grid.values.width; ++x) {
            const Float2 at = grid.place(x, y), moved = grid.motion(x, y), was = at + moved;
            const float miss = grid.miss(guess[0].fit, x, y);
            const float weight = grid.weight(x, y) / square(1 + square(miss / tolerance));
            const float across[9] = {at.x, at.y, 1, 0, 0, 0, -was.x * at.x, -was.x * at.y, moved.x};
            const float down[9] = {0, 0, 0, at.x, at.y, 1, -was.y * at.x, -was.y * at.y, moved.y};
            for (int i = 0; i < 8; ++i) {
                for (int j = i; j < 9; ++j) sum.rows[i][j] += weight * (across[i] * across[j] + down[i] * down[j]);
            }
            sum.miss += weight * miss;
            sum.weight += weight;
        }
    }
};
DAUB_ITEM_KERNEL(SumMovement)

struct SolveMovement {
    Array<const NormalEquations> sums;
    Array<Guess> solved;

    DAUB_INLINE void operator()(int /*item*/) const {
        NormalEquations all{};
        for (int y = 0; y < sums.width; ++y) {
            for (int i = 0; i < 8; ++i) {
                for (int j = i; j < 9; ++j) all.rows[i][j] += sums[y].rows[i][j];
            }
            all.miss += sums[y].miss;
            all.weight += sums[y].weight;
        }
        // The matrix is symmetric and, with a ridge, positive definite, so its upper half needs no pivoting.
        const float ridge = 1e-6f * all.weight + 1e-9f;
        for (int i = 0; i < 8; ++i) {
            all.rows[i][i] = max(all.rows[i][i], 0.f) + ridge;
            for (int below = i + 1; below < 8; ++below) {
                const float share = all.rows[i][below] / all.rows[i][i];
                for (int j = below; j < 9; ++j) all.rows[below][j] -= share * all.rows[i][j];
            }
        }
        float h[8];
        for (int i = 7; i >= 0; --i) {
            float rest = all.rows[i][8];
            for (int j = i + 1; j < 8; ++j) rest -= all.rows[i][j] * h[j];
            h[i] = clamp(rest / all.rows[i][i], -4.f, 4.f);
        }
        solved[0] = {{{h[0], h[1], h[2]}, {h[3], h[4], h[5]}, {h[6], h[7]}}, all.miss / max(all.weight, 1e-9f)};
    }
};
DAUB_ITEM_KERNEL(SolveMovement)

}  // namespace daub::kernels::inline DAUB_ISA
