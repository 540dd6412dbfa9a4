#pragma once

#include "kernels/dialect/span_kernel.h"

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

/// Puts the channels of each entry side by side, so that one load fetches a colour. The last float is padding.
struct InterleaveCube {
    Input planes;
    Array<float> out;

    DAUB_INLINE void operator()(int item) const {
        out[item] = planes.value(item / 3 % planes.width, item / 3 / planes.width, item % 3);
    }
};
DAUB_ITEM_KERNEL(InterleaveCube)

/// In the table, red changes fastest and blue slowest.
struct Cube {
    static constexpr int red_step = 3;

    Input in;
    Array<const float> table;
    Output out;
    TableDomain domain;
    bool tetrahedral;

    struct Cell {
        Offsets first;
        Vec3 share;
    };

    /// A span finds its cells before it reads any, so that no read waits for its address.
    DAUB_INLINE void operator()(int x, int y, int count) const {
        const Cube cube = *this;
        for (const int end = x + count; x < end; x += widest_span) {
            const int vectors = (min(end - x, widest_span) + lane_count - 1) / lane_count;
            Cell cells[widest_span / lane_count];
            for (int i = 0; i < vectors; ++i) cube.find_cell({x + i * lane_count, y, 0}, cells[i]);
            for (int i = 0; i < vectors; ++i)
                cube.out.set({x + i * lane_count, y, 0},
                             cube.tetrahedral ? cube.by_tetrahedron(cells[i]) : cube.by_corners(cells[i]));
        }
    }

    DAUB_INLINE int green_step() const { return red_step * domain.entries; }
    DAUB_INLINE int blue_step() const { return green_step() * domain.entries; }

    DAUB_INLINE void find_cell(Pixel p, Cell& cell) const {
        const TableCell r = domain.find(in.at(p, 0), 0);
        const TableCell g = domain.find(in.at(p, 1), 1);
        const TableCell b = domain.find(in.at(p, 2), 2);
        cell.first.set(r.index * red_step + g.index * green_step() + b.index * blue_step());
        cell.share = {r.share, g.share, b.share};
    }

    DAUB_INLINE Vec3 by_corners(const Cell& cell) const {
        const Vec3 low = mix(along_red(cell, 0), along_red(cell, green_step()), cell.share.y);
        const Vec3 high = mix(along_red(cell, blue_step()), along_red(cell, blue_step() + green_step()), cell.share.y);
        return mix(low, high, cell.share.z);
    }

    DAUB_INLINE Vec3 along_red(const Cell& cell, int step) const {
        const F share = cell.share.x;
        F ends[6];
        gather_record(table.begin() + step, cell.first, ends);
        return {mix(ends[0], ends[3], share), mix(ends[1], ends[4], share), mix(ends[2], ends[5], share)};
    }

    DAUB_INLINE Vec3 entry(I index) const {
        F rgb[3];
        gather_record(table.begin(), Offsets(index), rgb);
        return {rgb[0], rgb[1], rgb[2]};
    }

    /// Walks from the cell's first corner to its last, along the axes in the order of their shares.
    DAUB_INLINE Vec3 by_tetrahedron(const Cell& cell) const {
        const I first = cell.first.index();
        const Vec3 share = cell.share;
        const F most = max(max(share.x, share.y), share.z);
        const F least = min(min(share.x, share.y), share.z);
        const F middle = max(min(share.x, share.y), min(max(share.x, share.y), share.z));
        const I last = first + (red_step + green_step() + blue_step());
        const I second =
            first + select(share.x == most, I(red_step), select(share.y == most, I(green_step()), I(blue_step())));
        const I third =
            last - select(share.z == least, I(blue_step()), select(share.y == least, I(green_step()), I(red_step)));
        return entry(first) * (1.f - most) + entry(second) * (most - middle) + entry(third) * (middle - least) +
               entry(last) * least;
    }
};
DAUB_SPAN_KERNEL(Cube)

}  // namespace daub::kernels::inline DAUB_ISA
