#pragma once

// How a run of per-pixel kernels is handed to the one GPU launch that does them all.

namespace daub::kernels {

/// The pixels of a thread block. A warp lies along a row, so that its loads and stores coalesce.
inline constexpr int block_width = 32;
inline constexpr int block_height = 8;

/// A texture that only its own run uses is a tile: one block's pixels, in shared memory.
inline constexpr int tile_count = 4;
inline constexpr int tile_channels = 3;
inline constexpr int tile_floats = block_width * block_height * tile_channels;

struct FusedRun {
    static constexpr int most_steps = 16;
    /// A launch's arguments may take 4 KB.
    static constexpr int most_bytes = 3584;

    struct Step {
        int kind;  ///< its place in DAUB_FUSABLE_KERNELS
        int layers;
        int first_byte;
    };

    int step_count;
    Step steps[most_steps];
    alignas(16) char kernels[most_bytes];
};

}  // namespace daub::kernels
