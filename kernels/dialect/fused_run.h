#pragma once

// How a run of pixel kernels is handed to the one GPU launch that does them all. A block takes its part of the picture
// through one kernel after another. What no other launch reads is a tile: that part and a rim, in shared memory.

#include "kernels/dialect/lanes.h"

namespace daub::kernels {

/// The pixels of a block of a kernel that is launched alone. A warp lies along a row, so that its loads and stores
/// coalesce.
inline constexpr int block_width = 32;
inline constexpr int block_height = 8;

/// The columns or rows that block b makes: those from b x step + low to b x step + high that are below `size`.
struct BlockRange {
    float step;
    float low;
    float high;
    int size;

    DAUB_INLINE int first(int block) const { return max(-to_int(floor(-(to_float(block) * step + low))), 0); }
    DAUB_INLINE int last(int block) const { return min(to_int(floor(to_float(block) * step + high)), size - 1); }
};

struct FusedRun {
    static constexpr int threads = 256;
    static constexpr int most_layers = 3;
    /// A launch's arguments may take 4 KB.
    static constexpr int most_steps = 20;
    static constexpr int most_tile_views = 64;
    static constexpr int most_bytes = 2752;
    /// With the kernels, this leaves room for two blocks on a Turing multiprocessor and three on later ones.
    static constexpr int most_tile_floats = 7168;

    struct Step {
        BlockRange columns;
        BlockRange rows;
        std::int16_t kind;  ///< its place in DAUB_FUSABLE_KERNELS
        std::int16_t layers;
        int first_byte;
    };

    /// A view in `kernels` that each block points at its own tile.
    struct TileView {
        std::int16_t byte;
        std::int16_t writer;  ///< the step that makes the tile
        int first_float;
    };

    alignas(16) char kernels[most_bytes];
    int byte_count;
    int step_count;
    int tile_view_count;
    Step steps[most_steps];
    TileView tile_views[most_tile_views];
};

}  // namespace daub::kernels
