#pragma once

#include <vector>

#include "core/frame.h"
#include "core/passes.h"

namespace daub {

inline constexpr PixelFormat bench_format{
    .model = ColorModel::yuv, .full_range = false, .chroma_shift_x = 1, .chroma_shift_y = 1};

/// Synthetic frames that can be played in a loop. For a style that reads motion, the camera sways and two figures walk;
/// if it reads the matte too, both are supplied as passes. Any other style gets one still frame.
std::vector<Frame> bench_clip(Size size, const PassNeeds& needs);

/// In the kind of memory that a job's frames have.
inline Picture bench_picture(const PixelFormat& format, Size size) {
    return PicturePool::pinnable().take(format, size);
}

}  // namespace daub
