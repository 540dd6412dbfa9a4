#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Where a value falls among a table's entries.
struct TableCell {
    I index;  ///< never the last entry, so that there is one after it
    F share;
};

struct TableDomain {
    float low[3];
    float scale[3];  ///< entries per unit
    int entries;

    DAUB_INLINE TableCell find(F value, int channel) const {
        const F position = clamp((value - low[channel]) * scale[channel], 0.f, to_float(entries - 1));
        const I index = min(to_int(position), entries - 2);
        return {index, position - to_float(index)};
    }
};

struct Curves {
    Input in;
    Input table;
    Output out;
    TableDomain domain;

    DAUB_INLINE void operator()(Pixel p) const {
        const TableCell cell = domain.find(in.at(p), p.channel);
        F below, above;
        gather_pair(table.plane(p.channel), 0, cell.index, table.width, below, above);
        out.set(p, mix(below, above, cell.share));
    }
};
DAUB_CHANNEL_KERNEL(Curves)

/// The table's row is green + entries x blue.
struct Cube {
    Input in;
    Input table;
    Output out;
    TableDomain domain;
    bool tetrahedral;

    DAUB_INLINE void operator()(Pixel p) const {
        const TableCell r = domain.find(in.at(p, 0), 0);
        const TableCell g = domain.find(in.at(p, 1), 1);
        const TableCell b = domain.find(in.at(p, 2), 2);
        const int green_step = table.row_stride;
        const int blue_step = green_step * domain.entries;
        const I row = g.index * green_step + b.index * blue_step;
        if (tetrahedral) {
            by_tetrahedron(p, row + r.index, {r.share, g.share, b.share}, green_step, blue_step);
            return;
        }
        for (int channel = 0; channel < 3; ++channel) {
            const float* corner = table.plane(channel);
            const F low = mix(along_red(corner, row, r), along_red(corner + green_step, row, r), g.share);
            const F high =
                mix(along_red(corner + blue_step, row, r), along_red(corner + blue_step + green_step, row, r), g.share);
            out.set(p.in_channel(channel), mix(low, high, b.share));
        }
    }

    DAUB_INLINE F along_red(const float* corner, I row, TableCell red) const {
        F below, above;
        gather_pair(corner, row, red.index, table.width, below, above);
        return mix(below, above, red.share);
    }

    /// Walks from the cell's first corner to its last, along the axes in the order of their shares.
    DAUB_INLINE void by_tetrahedron(Pixel p, I first, Vec3 share, int green_step, int blue_step) const {
        const F most = max(max(share.x, share.y), share.z);
        const F least = min(min(share.x, share.y), share.z);
        const F middle = max(min(share.x, share.y), min(max(share.x, share.y), share.z));
        const I last = first + (1 + green_step + blue_step);
        const I second = first + select(share.x == most, I(1), select(share.y == most, I(green_step), I(blue_step)));
        const I third = last - select(share.z == least, I(blue_step), select(share.y == least, I(green_step), I(1)));
        for (int channel = 0; channel < 3; ++channel) {
            const float* values = table.plane(channel);
            out.set(p.in_channel(channel), gather(values, first) * (1.f - most) +
                                               gather(values, second) * (most - middle) +
                                               gather(values, third) * (middle - least) + gather(values, last) * least);
        }
    }
};
DAUB_PIXEL_KERNEL(Cube)

}  // namespace daub::kernels::inline DAUB_ISA
