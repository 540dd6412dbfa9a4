#pragma once

#include <vector>

#include "core/frame.h"

namespace daub {

/// In pixels of the upright input.
struct Rectangle {
    int x = 0;
    int y = 0;
    Size size;
};

/// A picture that selects pixels: by its alpha if any of it is transparent, else by its brightness.
struct MaskPicture {
    Frame frame;
    bool by_alpha = false;
};

/// What goes with a frame beside its picture.
struct SideInputs {
    std::vector<Rectangle> protected_areas;
    Size area_frame;  ///< the size that the areas were measured on
    std::vector<MaskPicture> protected_masks;
};

}  // namespace daub
