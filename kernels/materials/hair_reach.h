// Which cells of the picture any hair can show in. The shells change no other pixel, so they are not drawn there.
#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct HairCells {
    static constexpr int side = 8;

    /// Each pixel's value in a texture of cells.
    DAUB_INLINE static F at(const Input& cells, Pixel p) {
        static_assert(lane_count <= 2 * side);
        const F first = cells.value(p.x / side, p.y / side);
        if (lane_count <= side) return first;
        return select(lane_numbers() < side, first, F(cells.value(p.x / side + 1, p.y / side)));
    }
};

/// How far each hair may lie from its root: to the right, to the left, down and up. At a share s of its length it has
/// gone (rise + bend s) s, which is never further than rise or rise + bend.
struct HairExtents {
    static constexpr bool is_local = true;
    static constexpr int channels = 4;

    Input rise;
    Input bend;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F straight = rise.at(p, p.channel / 2);
        const F bent = straight + bend.at(p, p.channel / 2);
        out.set(p, max(p.channel % 2 == 0 ? max(straight, bent) : -min(straight, bent), F(0.f)));
    }
};
DAUB_CHANNEL_KERNEL(HairExtents)

/// The largest of each `count` rows or columns, or 0.
struct LargestAlong {
    static constexpr bool is_local = true;
    static constexpr bool keeps_zeros = true;

    Input in;
    Output out;
    int count;
    bool is_vertical;

    DAUB_INLINE void operator()(Pixel p) const {
        F most = 0.f;
        for (int step = 0; step < count; ++step) {
            most = max(is_vertical ? in.at({p.x, p.y * count + step, p.channel})
                                   : in.texel(p.column() * count + step, p.y, p.channel),
                       most);
        }
        out.set(p, most);
    }
};
DAUB_CHANNEL_KERNEL(LargestAlong)

/// Spreads cells along one axis by the largest `HairExtents`: from the roots to the hairs, or back.
struct SpreadByHairs {
    Input in;
    Input extents;  ///< one pixel
    Output out;
    bool is_vertical;
    bool is_backwards;

    DAUB_INLINE void operator()(Pixel p) const {
        const int first = is_vertical ? 2 : 0;
        const int before = cells(first + (is_backwards ? 1 : 0));
        const int after = cells(first + (is_backwards ? 0 : 1));
        F most = 0.f;
        for (int step = -before; step <= after; ++step)
            most = max(is_vertical ? in.near(p, 0, step) : in.near(p, step, 0), most);
        out.set(p, most);
    }

    DAUB_INLINE int cells(int channel) const {
        // One pixel for a bilinear tap, and the rest for rounding.
        const float pixels = extents.value(0, 0, channel) * 1.001f + 1.5f;
        return to_int(min(pixels / HairCells::side, to_float(max(in.width, in.height)))) + 1;
    }
};
DAUB_PIXEL_KERNEL(SpreadByHairs)

}  // namespace daub::kernels::inline DAUB_ISA
