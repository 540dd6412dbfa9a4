#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Writes luma samples, repeating the edge if the plane is larger. `weights` and `zero` are in sample units.
struct WriteLuma {
    Input in;
    Samples out;
    Float3 weights;
    float zero;

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return out.are_bytes(); }

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, dot(saturate(in.rgb_near(p, 0, 0)), weights) + zero); }
};
DAUB_PIXEL_KERNEL(WriteLuma)

struct RgbToLuma {
    Input in;
    Output out;
    Float3 weights;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, dot(saturate(in.rgb(p)), weights)); }
};
DAUB_PIXEL_KERNEL(RgbToLuma)

/// Cb and Cr at full width, filtered down to the chroma rows.
struct RgbToChroma {
    Input in;
    Output out;
    Float3 cb;
    Float3 cr;
    int row_shift;
    int first_tap;
    int tap_count;
    float taps[7];

    DAUB_INLINE bool is_common_case(int /*channel*/) const { return tap_count == 2; }

    DAUB_INLINE void operator()(Pixel p) const {
        const Pixel first{p.x, (p.y << row_shift) + first_tap, 0};
        Vec3 rgb = saturate(in.rgb(first)) * taps[0];
        for (int tap = 1; tap < tap_count; ++tap) rgb = rgb + saturate(in.rgb({p.x, first.y + tap, 0})) * taps[tap];
        out.set(p, Vec2{dot(rgb, cb), dot(rgb, cr)});
    }
};
DAUB_PIXEL_KERNEL(RgbToChroma)

/// Halves the width, with each result on an even column (`cosited`) or between a pair.
struct HalveColumns {
    Input in;
    Output out;
    bool cosited;

    DAUB_INLINE void operator()(Pixel p) const {
        const float* row = in.row(p.y, p.channel);
        const F even = load_alternate(row, 2 * p.x, in.width);
        F odd = load_alternate(row, 2 * p.x + 1, in.width);
        if (cosited) odd = (odd + load_alternate(row, 2 * p.x - 1, in.width)) * 0.5f;
        out.set(p, (even + odd) * 0.5f);
    }
};
DAUB_CHANNEL_KERNEL(HalveColumns)

}  // namespace daub::kernels::inline DAUB_ISA
