#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// The square root evens out contrast, so that dark footage tracks as well as bright.
struct TrackedLuma {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, sqrt(saturate(luminance(in.rgb(p))) + 0.02f)); }
};
DAUB_PIXEL_KERNEL(TrackedLuma)

struct TrackedColor {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, sqrt(saturate(in.at(p)) + 0.02f)); }
};
DAUB_CHANNEL_KERNEL(TrackedColor)

inline constexpr int patch_stride = 4;
inline constexpr int patch_size = 8;

/// A picture and its gradient, with the four columns under each patch spread over four rows. Neighbouring patches
/// then read neighbouring values, with plain loads. There is one more column at each side.
struct PatchLayout {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const int y = p.y / patch_stride;
        const I x = clamp((p.column() - 1) * patch_stride + p.y % patch_stride, 0, in.width - 1);
        F left, here, right, ignored;
        gather_pair(in.row(y, 0), I(0), x - 1, in.width, left, here);
        gather_pair(in.row(y, 0), I(0), x, in.width, ignored, right);
        const F rise = gather(in.row(y + 1, 0), x) - gather(in.row(y - 1, 0), x);
        out.set(p, Vec3{here, (right - left) * 0.5f, rise * 0.5f});
    }
};
DAUB_PIXEL_KERNEL(PatchLayout)

/// Multiplies a flow's two channels, for a change of size. At a cut there is no motion.
struct ScaleFlow {
    Input in;
    Input cut;
    Output out;
    Float2 scale;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, cut && cut.value(0, 0) > 0 ? Vec2{0.f, 0.f} : in.xy(p) * scale);
    }
};
DAUB_PIXEL_KERNEL(ScaleFlow)

}  // namespace daub::kernels::inline DAUB_ISA
