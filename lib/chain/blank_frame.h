#pragma once

#include "core/frame.h"

namespace daub {

/// A frame with no pixels behind it, for graphs that are recorded but never run.
inline Frame blank_frame(const PixelFormat& format, Size size) { return {.picture = {.format = format, .size = size}}; }

}  // namespace daub
