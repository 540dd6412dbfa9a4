#pragma once

#include "kernels/dialect/axis.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// `other` is as wide as the output, and may have fewer rows: stretching a glow here saves a pass.
struct Add {
    Input in;
    Input other;
    Output out;
    AxisMap other_row;
    float in_scale;
    float other_scale;

    DAUB_INLINE void operator()(Pixel p) const {
        const float position = other_row(p.y);
        const int above = to_int(floor(position));
        F added = other.at({p.x, above, p.channel});
        if (other_row.scale != 1) added = mix(added, other.at({p.x, above + 1, p.channel}), fract(position));
        out.set(p, in.at(p) * in_scale + added * other_scale);
    }
};
DAUB_CHANNEL_KERNEL(Add)

}  // namespace daub::kernels::inline DAUB_ISA
