#pragma once

#include "kernels/dialect/axis.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

// Resampling goes one axis at a time, so that the vertical half is plain loads.

/// Linear, or with `point` the value at or before the position.
struct ResampleRows {
    Input in;
    Output out;
    AxisMap map;
    bool point;
    bool wrap;

    DAUB_INLINE void operator()(Pixel p) const {
        const float position = map(p.y);
        const int above = to_int(floor(position));
        const F first = in.at({p.x, wrapped(above), p.channel});
        out.set(p, point ? first : mix(first, in.at({p.x, wrapped(above + 1), p.channel}), fract(position)));
    }

    DAUB_INLINE int wrapped(int y) const { return wrap ? (y + in.height) % in.height : y; }
};
DAUB_CHANNEL_KERNEL(ResampleRows)

struct ResampleColumns {
    Input in;
    Output out;
    AxisMap map;
    bool point;

    DAUB_INLINE void operator()(Pixel p) const {
        const F position = clamp(map(p.column()), 0.f, to_float(in.width - 1));
        const Columns left(to_int(position), in.width);
        const F share = fract(position);
        // Spelled out so that the row addresses are constants of the row's loop.
        for (int channel = 0; channel < 3; ++channel) {
            if (channel == in.channels) break;
            const float* row = in.row(p.y, channel);
            out.set(p.in_channel(channel), point ? left.read(row) : mix(left.read(row), left.read(row, 1), share));
        }
    }
};
DAUB_PIXEL_KERNEL(ResampleColumns)

struct ShiftColumns {
    Input in;
    Output out;
    Tap tap;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, mix(in.near(p, tap.dx, 0), in.near(p, tap.dx + 1, 0), tap.share_x));
    }
};
DAUB_CHANNEL_KERNEL(ShiftColumns)

struct TileColumns {
    Input in;
    Output out;
    AxisMap map;

    DAUB_INLINE void operator()(Pixel p) const {
        if (const int x = p.x % in.width; map.scale == 1 && x + lane_count <= in.width) {
            out.set(p, in.at({x, p.y, p.channel}));
            return;
        }
        const F position = map(p.column());
        const F cell = floor(position);
        const float width = to_float(in.width);
        const I left = clamp(to_int(cell - floor((cell + 0.5f) * (1 / width)) * width), 0, in.width - 1);
        const I right = select(left == in.width - 1, I(0), left + 1);
        const float* row = in.row(p.y, p.channel);
        out.set(p, mix(Columns(left, in.width).read(row), Columns(right, in.width).read(row), position - cell));
    }
};
DAUB_CHANNEL_KERNEL(TileColumns)

}  // namespace daub::kernels::inline DAUB_ISA
