#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/random.h"

namespace daub::kernels::inline DAUB_ISA {

struct WhiteNoise {
    Output out;
    std::uint32_t seed;
    float low;
    float high;

    DAUB_INLINE void operator()(Pixel p) const {
        out.set(p, low + uniform(hash(hash(hash(seed, p.channel), p.y), p.column())) * (high - low));
    }
};
DAUB_CHANNEL_KERNEL(WhiteNoise)

/// Octaves of value noise on a lattice that wraps at the texture's edges.
struct CloudNoise {
    Output out;
    std::uint32_t seed;
    float low;
    float high;
    int cells_x;
    int cells_y;
    int octaves;
    float roughness;

    DAUB_INLINE void operator()(Pixel p) const {
        F sum = 0.f;
        float weight = 1;
        float total = 0;
        for (int octave = 0; octave < octaves; ++octave) {
            sum += layer(p, hash(hash(seed, p.channel), octave), cells_x << octave, cells_y << octave) * weight;
            total += weight;
            weight *= roughness;
        }
        out.set(p, low + sum * ((high - low) / total));
    }

    DAUB_INLINE F layer(Pixel p, std::uint32_t layer_seed, int columns, int rows) const {
        // Each octave is shifted, or their lattices would line up and show as a grid.
        const F x = p.center().x * (to_float(columns) / to_float(out.width)) + uniform_byte(layer_seed, 0);
        const float y = (to_float(p.y) + 0.5f) * to_float(rows) / to_float(out.height) + uniform_byte(layer_seed, 1);
        const F above = across(hash(layer_seed, to_int(y) % rows), x, columns);
        return mix(above, across(hash(layer_seed, (to_int(y) + 1) % rows), x, columns), ease(fract(y)));
    }

    static DAUB_INLINE F across(std::uint32_t row_seed, F x, int columns) {
        const I left = wrap(to_int(x), columns);
        return mix(uniform(hash(row_seed, left)), uniform(hash(row_seed, wrap(left + 1, columns))), ease(fract(x)));
    }

    static DAUB_INLINE I wrap(I cell, int count) { return select(cell >= count, cell - count, cell); }
};
DAUB_CHANNEL_KERNEL(CloudNoise)

}  // namespace daub::kernels::inline DAUB_ISA
