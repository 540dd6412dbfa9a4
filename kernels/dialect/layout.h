#pragma once

// What the devices and the kernels agree on. The same for every instruction set.

namespace daub::kernels {

/// On the CPU, each row of a texture has this many copies of its edge values on either side, so that a tap at a
/// fixed offset is one shifted load.
inline constexpr int apron = 16;

/// Where a texture, a picture's plane or a buffer lies. A texture is stored row by row, each row channel by channel.
struct View {
    void* data = nullptr;  ///< null for an optional one that was not given
    int width = 0;
    int height = 0;
    int channels = 0;
    int row_mask = 0;        ///< all ones, or fewer when only a strip of rows exists at a time
    int row_stride = 0;      ///< in floats; in bytes for a picture's plane
    int channel_stride = 0;  ///< 0 for one channel, so that grey reads as R = G = B
};

}  // namespace daub::kernels
