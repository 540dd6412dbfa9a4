#pragma once

#include <array>

#include "core/picture.h"

namespace daub {

/// A colour table: an optional curve for each channel, then an optional cube.
struct Lut {
    /// The inputs that meet the first and last entries. Others are clamped.
    struct Domain {
        std::array<float, 3> low{0, 0, 0};
        std::array<float, 3> high{1, 1, 1};
    };

    Picture curves;  ///< float RGB, one row of 2 or more entries; of size 0 if there are none
    Domain curves_domain;

    Picture cube;  ///< float RGB, N wide and N x N high: red along a row, row = green + N x blue; or of size 0
    Domain cube_domain;
};

}  // namespace daub
