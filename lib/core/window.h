#pragma once

#include "core/size.h"

namespace daub {

/// The part of the upright input that is rendered, in its pixels.
struct Window {
    int x = 0;
    int y = 0;
    Size size;
    Size whole;
    int step_x = 0;  ///< how far it has moved since the frame before
    int step_y = 0;
    bool is_cut_out = false;  ///< the frame's own picture is only this part already; its side inputs never are
};

}  // namespace daub
