#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

// Each of these adds what it selects to the matte so far.

/// Adds the coverage (the second channel, or 1) wherever the first channel is one of the ids.
struct SelectIds {
    Input matte;
    Input ids;
    Array<const float> wanted;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F id = ids.at(p, 0);
        const F coverage = ids.channels > 1 ? ids.at(p, 1) : F(1.f);
        F found = 0.f;
        for (int i = 0; i < wanted.width; ++i) found = select(id == wanted[i], coverage, found);
        out.set(p, saturate(matte.at(p) + found));
    }
};
DAUB_PIXEL_KERNEL(SelectIds)

struct SelectRange {
    Input matte;
    Input depth;
    Output out;
    float near;
    float far;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, select(depth.at(p) >= near && depth.at(p) <= far, F(1.f), matte.at(p)));
    }
};
DAUB_PIXEL_KERNEL(SelectRange)

/// Selects what is not the key's hue. Dividing by brightness lets shadows on the screen go too.
struct SelectUnkeyed {
    Input matte;
    Input in;
    Output out;
    Float3 hue;  ///< the key's direction from grey, of length 1

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 rgb = saturate(in.rgb(p));
        const Vec3 tint = (rgb - (rgb.x + rgb.y + rgb.z) * (1.f / 3)) / max(brightest(rgb), 0.12f);
        const F along = dot(tint, hue);
        const F keyed = smoothstep(0.08f, 0.26f, along - 0.9f * length(tint - hue * along));
        out.set(p, max(matte.at(p), 1.f - keyed));
    }
};
DAUB_PIXEL_KERNEL(SelectUnkeyed)

}  // namespace daub::kernels::inline DAUB_ISA
