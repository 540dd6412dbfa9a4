#pragma once

#include <array>

namespace daub {

using Triple = std::array<double, 3>;

/// A pinhole that looks down its -Z with +Y up, through the middle of the picture.
struct Camera {
    Triple right{1, 0, 0};  ///< the axes in the world
    Triple up{0, 1, 0};
    Triple back{0, 0, 1};
    Triple position{};
    double half_width = 0.57735026919;  ///< of the view at distance 1; 60 degrees across unless known
    double half_height = 0;             ///< 0: in proportion to the picture
    /// How far right of the middle and below it the axis meets a cropped picture, as shares of its width and height.
    std::array<double, 2> shift{};
};

}  // namespace daub
