#pragma once

#include "core/side_inputs.h"

namespace daub {

/// Whether the picture's planes can be cut along this rectangle as they are stored.
bool can_slice(const Frame& frame, const Rectangle& area);

/// That part of a picture. It shares the pixels.
Picture slice(Picture picture, const Rectangle& area);

}  // namespace daub
