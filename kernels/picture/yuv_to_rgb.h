#pragma once

#include "kernels/dialect/axis.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// `chroma` is as wide as `luma`, and is interpolated here between its rows.
struct YuvToRgb {
    Input luma;
    Samples luma_bytes;  ///< in place of `luma`, which saves the commonest video a pass
    float luma_zero;
    float luma_scale;
    Input chroma;
    Output out;
    AxisMap chroma_row;
    float red_cr, green_cb, green_cr, blue_cb;

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return !luma && luma_bytes.are_bytes(); }

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, rgb(p)); }

    DAUB_INLINE Vec3 rgb(Pixel p) const {
        const float position = chroma_row(p.y);
        const int above = to_int(floor(position));
        const Vec2 c = mix(chroma.xy({p.x, above, 0}), chroma.xy({p.x, above + 1, 0}), fract(position));
        const F y = luma ? luma.at(p) : (luma_bytes.at(p) - luma_zero) * luma_scale;
        return {y + c.y * red_cr, y + (c.x * green_cb + c.y * green_cr), y + c.x * blue_cb};
    }
};
DAUB_PIXEL_KERNEL(YuvToRgb)

/// The luminance of that colour, for looks that need no more.
struct YuvToGrey {
    YuvToRgb color;

    DAUB_INLINE bool is_common_case(int channel) const { return color.is_common_case(channel); }

    DAUB_INLINE void operator()(Pixel p) const { color.out.set(p, luminance(color.rgb(p))); }
};
DAUB_PIXEL_KERNEL(YuvToGrey)

}  // namespace daub::kernels::inline DAUB_ISA
