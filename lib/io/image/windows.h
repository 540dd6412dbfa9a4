#pragma once

#include "io/image/image_io.h"

namespace daub {

/// Of size 0x0 if they do not meet.
ImageWindow overlap(const ImageWindow& a, const ImageWindow& b);

void clear(const Picture& picture);

/// Copies the pixels that two windows share, between RGB or grey pictures of one sample type. Grey fills all of RGB.
void copy_overlap(const Picture& from, const ImageWindow& from_window, const Picture& to, const ImageWindow& to_window);

}  // namespace daub
