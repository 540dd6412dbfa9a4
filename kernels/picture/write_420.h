#pragma once

#include "kernels/dialect/span_kernel.h"
#include "kernels/picture/coding.h"

namespace daub::kernels::inline DAUB_ISA {

/// The kernels of rgb_to_yuv.h in one, with the same results, for the commonest video: 8-bit 4:2:0 of even size, with
/// chroma between the rows. Each colour is read once, and nothing is stored on the way.
struct Write420 {
    Samples cb;
    Samples cr;
    Samples luma;
    Input in;
    int repeats;  ///< the picture's rows for each of `in`'s: 1, or an even number
    Float3 luma_weights;
    float luma_zero;
    /// A quarter of their worth, in place of halving the sum of two rows and that of two columns.
    Float3 cb_weights;
    Float3 cr_weights;
    Coding coding;
    bool cosited;

    DAUB_INLINE void operator()(int x, int y, int count) const {
        const Write420 copy = *this;  // which the stores of bytes cannot change, so that it stays in registers
        if (repeats == 1) {
            copy.write_span<false>(x, y, count);
        } else if (2 * y % repeats == 0) {
            copy.write_span<true>(x, y, count);
        }
    }

    template <bool repeating>
    DAUB_INLINE void write_span(int x, int y, int count) const {
        const int end = x + count;
        const int row = repeating ? 2 * y / repeats : 2 * y;
        const Pixel left{2 * x - lane_count, row, 0};
        const Vec3 top = saturate(in.rgb_near(left, 0, 0));
        Vec2 before = chroma_of(top, repeating ? top : saturate(in.rgb_near(left, 0, 1)));
        for (; x + lane_count <= end; x += lane_count) write_pixels<repeating>({x, y, 0, true}, row, before);
        if (x < end) write_pixels<repeating>({x, y, 0}, row, before);
    }

    /// `before` carries the odd columns' chroma from one call to the next.
    template <bool repeating>
    DAUB_INLINE void write_pixels(Pixel p, int row, Vec2& before) const {
        const Vec2 first = write_luma<repeating>({2 * p.x, 2 * p.y, 0, p.inside}, row);
        const Vec2 second = write_luma<repeating>({2 * p.x + lane_count, 2 * p.y, 0, p.inside}, row);
        const F blue = coding.to_sample(halve(first.x, second.x, before.x));
        const F red = coding.to_sample(halve(first.y, second.y, before.y));
        for (int dy = 0; dy < (repeating ? repeats / 2 : 1); ++dy) {
            cb.set_byte({p.x, p.y + dy, 0, p.inside}, blue);
            cr.set_byte({p.x, p.y + dy, 0, p.inside}, red);
        }
    }

    /// Returns the columns' chroma.
    template <bool repeating>
    DAUB_INLINE Vec2 write_luma(Pixel p, int row) const {
        const int x = p.inside ? p.x : min(p.x, in.width);
        const Vec3 top = saturate(in.rgb({x, row, 0}));
        const Vec3 bottom = repeating ? top : saturate(in.rgb({x, row + 1, 0}));
        const F upper = dot(top, luma_weights) + luma_zero;
        const F lower = dot(bottom, luma_weights) + luma_zero;
        for (int dy = 0; dy < (repeating ? repeats : 2); dy += 2) {
            luma.set_byte({p.x, p.y + dy, 0, p.inside}, upper);
            luma.set_byte({p.x, p.y + dy + 1, 0, p.inside}, lower);
        }
        return chroma_of(top, bottom);
    }

    DAUB_INLINE Vec2 chroma_of(Vec3 top, Vec3 bottom) const {
        const Vec3 rgb = top + bottom;
        return {dot(rgb, cb_weights), dot(rgb, cr_weights)};
    }

    DAUB_INLINE F halve(F first, F second, F& before) const {
        const F odd = odd_lanes(first, second);
        const F beside = cosited ? (odd + shifted_in(before, odd)) * 0.5f : odd;
        before = odd;
        return even_lanes(first, second) + beside;
    }
};
DAUB_SPAN_KERNEL(Write420)

}  // namespace daub::kernels::inline DAUB_ISA
