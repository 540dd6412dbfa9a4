#pragma once

#include "kernels/dialect/random.h"
#include "kernels/steady/drift.h"

// A pattern that is dragged along pixel by pixel soon tears. Here it is cut into overlapping patches that stay rigid.
// Their grid slides with the picture as a whole, and within each patch the pattern slips by what motion is left there.
namespace daub::kernels::inline DAUB_ISA {

/// The grid is a ring: a patch that leaves on one side comes back, unseen, on the other.
struct PatchGrid {
    int spacing;
    int columns;
    int rows;

    DAUB_INLINE Float2 extent() const { return {to_float(columns * spacing), to_float(rows * spacing)}; }
};

struct SlipPatches {
    Input motion;
    Input luma;  ///< with `luma_before`, what the motion was estimated from; else nothing
    Input luma_before;
    Array<const Drift> drift;
    Array<Float2> slips;
    PatchGrid grid;
    Float2 to_own_pixels;  ///< from the motion's
    Float2 frame;

    /// In the motion's pixels. A patch that differs less from the whole is kept in step with it.
    static constexpr float noise = 0.3f;
    /// Pixels. A slip starts again from 0 beyond this, since a float would lose the fractions.
    static constexpr float longest = 32768;

    DAUB_INLINE void operator()(int patch) const {
        const Float2 place{middle(patch % grid.columns, drift[0].place.x, grid.extent().x),
                           middle(patch / grid.columns, drift[0].place.y, grid.extent().y)};
        const Float2 to_motion = Float2{to_float(motion.width), to_float(motion.height)} / frame;
        Float2 sum{0, 0};
        for (int i = 0; i < 9; ++i) {
            const Float2 aside = Float2{to_float(i % 3 - 1), to_float(i / 3 - 1)} * (to_float(grid.spacing) / 3);
            const Float2 at = (place + aside) * to_motion;
            sum = sum + Float2{motion.value_at(at, 0), motion.value_at(at, 1)};
        }
        const Float2 own = sum * to_own_pixels * (-1.f / 9) - drift[0].step;
        if (length(own / to_own_pixels) < noise || (luma && !shows_own_motion(place))) return;
        const Float2 slip = slips[patch] + own;
        slips[patch] = abs(slip.x) < longest && abs(slip.y) < longest ? slip : Float2{0, 0};
    }

    /// Estimated motion is a guess on a blank wall. It counts if it finds the patch clearly better than the whole's
    /// does.
    DAUB_INLINE bool shows_own_motion(Float2 place) const {
        constexpr int side = 4;
        constexpr float grain = 0.005f;
        const Float2 to_luma = Float2{to_float(luma.width), to_float(luma.height)} / frame;
        float own_miss = 0, whole_miss = 0;
        for (int i = 0; i < side * side; ++i) {
            const Float2 aside = (Float2{to_float(i % side), to_float(i / side)} + 0.5f) / to_float(side) - 0.5f;
            const Float2 at = (place + aside * to_float(grid.spacing)) * to_luma;
            const Float2 back = Float2{motion.value_at(at, 0), motion.value_at(at, 1)} * to_own_pixels;
            const float now = luma.value_at(at);
            own_miss += abs(luma_before.value_at(at + back * to_luma) - now) + grain;
            whole_miss += abs(luma_before.value_at(at - drift[0].step * to_luma) - now) + grain;
        }
        return own_miss < 0.7f * whole_miss;
    }

    DAUB_INLINE float middle(int index, float shift, float extent) const {
        return wrapped(to_float((index + 1) * grid.spacing) + shift, extent) - to_float(grid.spacing);
    }
};
DAUB_ITEM_KERNEL(SlipPatches)

struct Patches {
    Array<const Drift> drift;
    Array<const Float2> slips;
    PatchGrid grid;
};

/// One of the patches that lie over some pixels. Its share of a pixel is `across` x `down`, and four shares add up
/// to 1.
struct Patch {
    int number;
    Float2 origin;  ///< of its pattern, in the frame
    F across;
    float down;
};

/// Goes through the columns of patches over some pixels, from left to right; each has two. A vector may span more
/// columns than a pixel does, so a share of 0 must change nothing.
class PatchColumns {
public:
    DAUB_INLINE PatchColumns(const Patches& patches, Pixel p)
        : patches_(patches), spacing_(to_float(patches.grid.spacing)) {
        corner_ = patches.drift[0].place - patches.grid.extent();
        across_ = (p.center().x - corner_.x) * (1 / spacing_);
        down_ = (to_float(p.y) + 0.5f - corner_.y) * (1 / spacing_);
        column_ = to_int((to_float(p.x) + 0.5f - corner_.x) * (1 / spacing_));
    }

    DAUB_INLINE explicit operator bool() const { return any(across_ > to_float(column_ - 1)); }
    DAUB_INLINE void operator++() { ++column_; }

    /// 0 is the upper one.
    DAUB_INLINE Patch operator[](int which) const {
        const PatchGrid& grid = patches_.grid;
        const int row = to_int(down_) + which;
        const int number = on_ring(row, grid.rows) * grid.columns + on_ring(column_, grid.columns);
        return {number, corner_ + Float2{to_float(column_), to_float(row)} * spacing_ + patches_.slips[number],
                ease(1.f - abs(across_ - to_float(column_))), ease(1 - abs(down_ - to_float(row)))};
    }

private:
    /// Subtracting is quicker than dividing, and seldom needed twice.
    DAUB_INLINE static int on_ring(int index, int count) {
        while (index >= count) index -= count;
        return index;
    }

    const Patches& patches_;
    float spacing_;
    Float2 corner_;
    F across_;
    float down_;
    int column_;
};

}  // namespace daub::kernels::inline DAUB_ISA
