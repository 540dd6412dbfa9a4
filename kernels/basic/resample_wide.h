#pragma once

#include "kernels/dialect/axis.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// A filter that widens as the picture shrinks, so that nothing falls between its taps.
struct WideFilter {
    AxisMap map;
    bool cubic;  ///< Catmull-Rom; otherwise the share of each pixel that is covered
    float stretch;
    int radius;  ///< taps run from 1 - radius to radius around the position's floor
    bool tent = false;

    template <class T>
    DAUB_INLINE T weight(T offset) const {
        if (tent) return max(stretch - abs(offset), T(0.f));
        if (!cubic) return saturate((stretch + 1) * 0.5f - abs(offset));
        const T t = min(abs(offset) * (1 / stretch), 2.f);
        return select(t < 1.f, (1.5f * t - 2.5f) * t * t + 1.f, ((2.5f - 0.5f * t) * t - 4.f) * t + 2.f);
    }
};

struct FilterRows {
    static constexpr bool keeps_zeros = true;

    Input in;
    Output out;
    WideFilter filter;

    DAUB_INLINE void operator()(Pixel p) const {
        const float position = filter.map(p.y);
        const int above = to_int(floor(position));
        F sum = 0.f;
        float total = 0;
        for (int y = above + 1 - filter.radius; y <= above + filter.radius; ++y) {
            const float weight = filter.weight(to_float(y) - position);
            sum += in.at({p.x, y, p.channel}) * weight;
            total += weight;
        }
        out.set(p, sum / total);
    }
};
DAUB_CHANNEL_KERNEL(FilterRows)

struct FilterColumns {
    static constexpr bool keeps_zeros = true;

    Input in;
    Output out;
    WideFilter filter;

    DAUB_INLINE void operator()(Pixel p) const {
        const F position = min(filter.map(p.column()), to_float(in.width));
        const I left = to_int(floor(position));
        F sum = 0.f;
        F total = 0.f;
        for (int tap = 1 - filter.radius; tap <= filter.radius; ++tap) {
            const F weight = filter.weight(to_float(left + tap) - position);
            sum += Columns(clamp(left + tap, 0, in.width - 1), in.width).read(in.row(p.y, p.channel)) * weight;
            total += weight;
        }
        out.set(p, sum / total);
    }
};
DAUB_CHANNEL_KERNEL(FilterColumns)

}  // namespace daub::kernels::inline DAUB_ISA
