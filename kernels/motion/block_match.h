#pragma once

#include "kernels/dialect/block_kernel.h"

// A second opinion on a cut. A flash misleads optical flow from its coarsest level down, so this tries every shift for
// each block of the picture, with the local contrast evened out. It works only when the flow has found a cut.
namespace daub::kernels::inline DAUB_ISA {

inline constexpr int block_side = 16;
inline constexpr int block_step = 8;
inline constexpr int block_reach_x = 24;
inline constexpr int block_reach_y = 12;
inline constexpr int block_shifts_y = 2 * block_reach_y + 1;

/// Writes the detail and its square.
struct FineDetail {
    Input in;
    Input blurred;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F detail = in.at(p) - blurred.at(p);
        out.set(p, Vec2{detail, detail * detail});
    }
};
DAUB_PIXEL_KERNEL(FineDetail)

struct EvenContrast {
    Input detail;
    Input blurred;
    Output out;

    static constexpr float faintest = 0.006f;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, detail.at(p, 0) / sqrt(max(blurred.at(p, 1), 0.f) + faintest * faintest));
    }
};
DAUB_PIXEL_KERNEL(EvenContrast)

struct BlockMatch {
    int dx, dy;
    float likeness;  ///< a correlation; 0 for a block that could match anywhere along a line
    int has_detail;
};

/// An item is one block and one shift down, and finds the best shift across.
struct SearchBlocks {
    Input in;
    Input other;
    Input cut;
    Array<BlockMatch> matches;
    int blocks_across;

    DAUB_INLINE void operator()(int item) const {
        const int block = item / block_shifts_y, dy = item % block_shifts_y - block_reach_y;
        const int left = block % blocks_across * block_step, top = block / blocks_across * block_step;
        BlockMatch best{0, dy, 0, 0};
        const bool is_inside = top + dy >= 0 && top + dy + block_side <= in.height;
        const float energy = cut.value(0, 0) > 0 && is_inside ? energy_of(left, top) : 0;
        best.has_detail = energy > 0.1f * block_side * block_side ? 1 : 0;
        if (best.has_detail != 0 && has_corners(left, top)) {
            for (int dx = max(-block_reach_x, -left); dx <= min(block_reach_x, in.width - block_side - left); ++dx) {
                float together = 0, other_energy = 1e-6f;
                for (int y = top; y < top + block_side; ++y) {
                    const float* own = in.row(y, 0) + left;
                    const float* shifted = other.row(y + dy, 0) + left + dx;
                    for (int x = 0; x < block_side; ++x) {
                        together += own[x] * shifted[x];
                        other_energy += shifted[x] * shifted[x];
                    }
                }
                const float likeness = together / sqrt(energy * other_energy);
                if (likeness > best.likeness) best = {dx, dy, likeness, 1};
            }
        }
        matches[item] = best;
    }

    DAUB_INLINE float energy_of(int left, int top) const {
        float sum = 0;
        for (int y = top; y < top + block_side; ++y) {
            for (int x = left; x < left + block_side; ++x) sum += in.value(x, y) * in.value(x, y);
        }
        return sum;
    }

    /// Whether its edges run in more than one direction.
    DAUB_INLINE bool has_corners(int left, int top) const {
        float xx = 0, xy = 0, yy = 0;
        for (int y = top; y < top + block_side - 1; ++y) {
            for (int x = left; x < left + block_side - 1; ++x) {
                const float across = in.value(x + 1, y) - in.value(x, y), down = in.value(x, y + 1) - in.value(x, y);
                xx += across * across, xy += across * down, yy += down * down;
            }
        }
        return xx * yy - xy * xy > 0.1f * (xx + yy) * (xx + yy);
    }
};
DAUB_ITEM_KERNEL(SearchBlocks)

struct BestShifts {
    Array<const BlockMatch> tried;
    Array<BlockMatch> matches;

    DAUB_INLINE void operator()(int block) const {
        BlockMatch best = tried[block * block_shifts_y + block_reach_y];
        for (int shift = 0; shift < block_shifts_y; ++shift) {
            if (tried[block * block_shifts_y + shift].likeness > best.likeness)
                best = tried[block * block_shifts_y + shift];
        }
        matches[block] = best;
    }
};
DAUB_ITEM_KERNEL(BestShifts)

/// Keeps the cut unless enough blocks have moved as others near them have. Chance matches do not agree, and a HUD,
/// which outlasts a cut, does not move.
struct ConfirmCut {
    Input cut;
    Array<const BlockMatch> matches;
    Output out;
    int blocks_across;
    int blocks_down;

    static constexpr float least_likeness = 0.4f;
    static constexpr int tolerance = 2;
    static constexpr int neighbourhood = 4;
    static constexpr int fewest_witnesses = 3;
    static constexpr float least_moved = 0.26f;

    static constexpr int threads = 128;
    struct Count {
        int detailed, moved;
    };
    using Shared = Count[threads];

    DAUB_INLINE void operator()(Block<threads> block, Shared& room) const {
        const auto count_of = [&](int index) {
            const int x = index % blocks_across, y = index / blocks_across;
            return Count{at(x, y).has_detail, has_moved(at(x, y)) && witnesses(x, y) >= fewest_witnesses ? 1 : 0};
        };
        const auto sum = [](Count a, Count b) { return Count{a.detailed + b.detailed, a.moved + b.moved}; };
        const float was_cut = cut.value(0, 0);
        const Count all =
            was_cut > 0 ? block.reduce(room, blocks_across * blocks_down, Count{}, count_of, sum) : Count{};
        block.once(
            [&] { out.row(0, 0)[0] = to_float(all.moved) > least_moved * to_float(all.detailed) ? 0.f : was_cut; });
    }

    DAUB_INLINE const BlockMatch& at(int x, int y) const { return matches[y * blocks_across + x]; }

    DAUB_INLINE static int apart(int a, int b) { return max(a - b, b - a); }

    DAUB_INLINE static bool has_moved(const BlockMatch& match) {
        return match.likeness > least_likeness && (match.dx != 0 || match.dy != 0);
    }

    /// Blocks that overlap this one do not count.
    DAUB_INLINE int witnesses(int own_x, int own_y) const {
        const BlockMatch own = at(own_x, own_y);
        int count = 0;
        for (int y = max(own_y - neighbourhood, 0); y <= min(own_y + neighbourhood, blocks_down - 1); ++y) {
            for (int x = max(own_x - neighbourhood, 0); x <= min(own_x + neighbourhood, blocks_across - 1); ++x) {
                const BlockMatch other = at(x, y);
                const bool overlaps = max(apart(x, own_x), apart(y, own_y)) * block_step < block_side;
                const bool agrees = max(apart(other.dx, own.dx), apart(other.dy, own.dy)) <= tolerance;
                if (!overlaps && agrees && has_moved(other)) ++count;
            }
        }
        return count;
    }
};
DAUB_BLOCK_KERNEL(ConfirmCut)

}  // namespace daub::kernels::inline DAUB_ISA
