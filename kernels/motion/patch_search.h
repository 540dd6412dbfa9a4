#pragma once

#include "kernels/motion/pyramid.h"

namespace daub::kernels::inline DAUB_ISA {

/// Inverse search (Kroeger et al., "Fast Optical Flow using Dense Inverse Search", 2016), one patch a pixel. It starts
/// from the best of its own guess, its neighbours' and no motion. Writes the flow and the patches' difference in
/// brightness. This is what the search by one lane and the search by a block have in common.
struct PatchSearch {
    Input layout;
    Input other;
    Input guess;
    Output out;
    int neighbour;  ///< how many patches away the other guesses are taken

    static constexpr int sides = 4;
    static constexpr int scan = 2;  ///< with no guess: how many steps of two pixels are tried each way
    static constexpr int scanned = (2 * scan + 1) * (2 * scan + 1);
    static constexpr int steps = 2;
    static constexpr float stiffness = 3e-4f;  ///< the cost of a squared pixel away from the guess
    /// How much better no motion must fit. Overlays such as a HUD do not move at all, whatever is behind them.
    static constexpr float still_margin = 0.008f;

    struct Match {
        Vec2 flow;
        F cost;
        F offset;
        Vec2 pull;
    };

    struct Shape {
        Vec2 mean;  ///< of the gradient
        F xx, xy, yy;
    };

    /// Where a patch's corner lands in the other picture.
    struct Landing {
        I left, top;
        Vec2 share;
    };

    DAUB_INLINE Vec2 start_of(Pixel p) const { return guess ? guess.xy(p) : Vec2{0.f, 0.f}; }

    DAUB_INLINE Vec2 guess_beside(Pixel p, int side) const {
        const int step = side < 2 ? neighbour : -neighbour;
        return side % 2 == 0 ? guess.xy_near(p, step, 0) : guess.xy_near(p, 0, step);
    }

    DAUB_INLINE static Vec2 scanned_flow(int index) {
        return {to_float(2 * (index % (2 * scan + 1) - scan)), to_float(2 * (index / (2 * scan + 1) - scan))};
    }

    /// Whether a neighbour's guess or a scanned flow is worth trying.
    DAUB_INLINE M may_improve(Vec2 flow, const Match& best) const {
        return guess ? length(flow - best.flow) > 0.4f : best.cost > 0.f;
    }
    DAUB_INLINE static M is_worthwhile(Vec2 move) { return dot(move, move) > 0.0004f; }
    DAUB_INLINE static M moves(const Match& match) { return dot(match.flow, match.flow) > 0.f; }

    /// Column and row count from the patch's corner.
    DAUB_INLINE Vec3 own(Pixel p, int column, int row) const {
        constexpr int margin = (patch_size - patch_stride) / 2;
        const int y = clamp(p.y * patch_stride - margin + row, 0, other.height - 1);
        const int x = column - margin + patch_stride;
        return layout.rgb_near({p.x, y * patch_stride + x % patch_stride, 0}, x / patch_stride, 0);
    }

    DAUB_INLINE static Landing landing_of(Pixel p, Vec2 flow) {
        constexpr float margin = (patch_size - patch_stride) / 2.f;
        const F x = clamp(flow.x, -2048.f, 2048.f);
        const F y = clamp(flow.y, -2048.f, 2048.f);
        return {p.column() * patch_stride + to_int(floor(x) - margin),
                to_int(floor(y) - margin) + p.y * patch_stride,
                {fract(x), fract(y)}};
    }

    /// From the sums of the gradient and of its products.
    DAUB_INLINE static Shape shape_of(const Shape& sum) {
        const Vec2 mean = sum.mean * (1.f / (patch_size * patch_size));
        return {mean, sum.xx - sum.mean.x * mean.x, sum.xy - sum.mean.x * mean.y, sum.yy - sum.mean.y * mean.y};
    }

    /// From the sums of the differences, of their squares and of their products with the gradient.
    DAUB_INLINE static Match match_of(Vec2 flow, Vec2 start, F sum, F squares, Vec2 pull) {
        const F offset = sum * (1.f / (patch_size * patch_size));
        const F strayed = min(dot(flow - start, flow - start), 16.f);
        return {flow, max(squares - sum * offset, 0.f) + strayed * stiffness, offset, pull};
    }

    DAUB_INLINE static void keep_better(const Match& tried, M allowed, float margin, Match& best) {
        const M better = allowed && tried.cost + margin < best.cost;
        best = {select(better, tried.flow, best.flow), select(better, tried.cost, best.cost),
                select(better, tried.offset, best.offset), select(better, tried.pull, best.pull)};
    }

    /// A Gauss-Newton step of at most two pixels.
    DAUB_INLINE static Vec2 descend(const Shape& shape, const Match& match, Vec2 start) {
        const float damping = stiffness + 1e-4f;
        const F xx = max(shape.xx, 0.f) + damping;
        const F yy = max(shape.yy, 0.f) + damping;
        const Vec2 pull = match.pull - shape.mean * (match.offset * to_float(patch_size * patch_size)) +
                          (match.flow - start) * stiffness;
        const Vec2 move = Vec2{shape.xy * pull.y - yy * pull.x, shape.xy * pull.x - xx * pull.y} /
                          max(xx * yy - shape.xy * shape.xy, 1e-9f);
        return move / max(length(move) * 0.5f, 1.f);
    }

    DAUB_INLINE void write(Pixel p, Vec2 start, const Match& best) const {
        const Vec2 target = p.center() * to_float(patch_stride) + start;
        const M seen = target.x > 1.f && target.y > 1.f && target.x < to_float(other.width - 1) &&
                       target.y < to_float(other.height - 1);
        const M still = dot(best.flow, best.flow) == 0.f;
        const Vec2 flow = select(seen || still, best.flow, start);
        out.set(p, Vec3{flow.x, flow.y, best.offset});
    }
};

struct SearchPatches : PatchSearch {
    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 start = start_of(p);
        const Shape shape = measure(p);
        Match best = compare(p, start, start);
        for (int index = 0; index < (guess ? sides : scanned); ++index) {
            const Vec2 flow = guess ? guess_beside(p, index) : scanned_flow(index);
            consider(p, flow, start, may_improve(flow, best), 0, best);
        }
        F reach = 1.f;
        for (int step = 0; step < steps; ++step) {
            const Vec2 move = descend(shape, best, start) * reach;
            const F before = best.cost;
            if (!any(is_worthwhile(move))) break;
            consider(p, best.flow + move, start, is_worthwhile(move), 0, best);
            reach = select(best.cost < before, reach, reach * 0.5f);
        }
        if (guess) consider(p, Vec2{0.f, 0.f}, Vec2{0.f, 0.f}, moves(best), still_margin, best);
        write(p, start, best);
    }

    DAUB_INLINE Shape measure(Pixel p) const {
        Shape sum{{0.f, 0.f}, 0.f, 0.f, 0.f};
        for (int row = 0; row < patch_size; ++row) {
            for (int column = 0; column < patch_size; ++column) {
                const Vec3 value = own(p, column, row);
                sum = {sum.mean + Vec2{value.y, value.z}, sum.xx + value.y * value.y, sum.xy + value.y * value.z,
                       sum.yy + value.z * value.z};
            }
        }
        return shape_of(sum);
    }

    DAUB_INLINE void consider(Pixel p, Vec2 flow, Vec2 start, M allowed, float margin, Match& best) const {
        if (any(allowed)) keep_better(compare(p, flow, start), allowed, margin, best);
    }

    DAUB_INLINE Match compare(Pixel p, Vec2 flow, Vec2 start) const {
        const auto [left, top, share] = landing_of(p, flow);
        F above[patch_size];
        F sum = 0.f, squares = 0.f;
        Vec2 pull{0.f, 0.f};
        read_row(left, top, share.x, above);
        for (int row = 0; row < patch_size; ++row) {
            F below[patch_size];
            read_row(left, top + (row + 1), share.x, below);
            DAUB_UNROLL
            for (int column = 0; column < patch_size; ++column) {
                const Vec3 value = own(p, column, row);
                const F difference = mix(above[column], below[column], share.y) - value.x;
                sum += difference;
                squares += difference * difference;
                pull = pull + Vec2{value.y, value.z} * difference;
                above[column] = below[column];
            }
        }
        return match_of(flow, start, sum, squares, pull);
    }

    DAUB_INLINE void read_row(I left, I y, F share, F (&values)[patch_size]) const {
        F run[patch_size + 2];
        gather_run(other.plane(0), other.row_index(y), left, other.width, run);
        DAUB_UNROLL
        for (int column = 0; column < patch_size; ++column) values[column] = mix(run[column], run[column + 1], share);
    }
};
DAUB_PIXEL_KERNEL(SearchPatches)

/// Each pixel takes the mean flow of the four patches over it, favouring those that predict its own value.
struct BlendPatches {
    Input in;
    Input other;
    Input patches;
    Output out;

    static constexpr float tolerance = 0.0015f;

    DAUB_INLINE void operator()(Pixel p) const {
        const Columns first((p.column() - patch_stride / 2) >> 2, patches.width);
        const int top = (p.y - patch_stride / 2) >> 2;
        Vec2 sum{0.f, 0.f};
        F total = 0.f;
        for (int patch = 0; patch < 4; ++patch) {
            const int y = top + patch / 2;
            const Vec2 flow{first.read(patches.row(y, 0), patch % 2), first.read(patches.row(y, 1), patch % 2)};
            const F error = other.sample(other.footprint(p.center() + flow)) - in.at(p) -
                            first.read(patches.row(y, 2), patch % 2) * 0.5f;
            const F weight = 1.f / (error * error + tolerance * tolerance);
            sum = sum + flow * weight;
            total += weight;
        }
        out.set(p, sum / total);
    }
};
DAUB_PIXEL_KERNEL(BlendPatches)

}  // namespace daub::kernels::inline DAUB_ISA
