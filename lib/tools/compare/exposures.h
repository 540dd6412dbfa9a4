#pragma once

#include <vector>

#include "tools/compare/ignored.h"

namespace daub {

// The pictures are linear RGB floats, and pixels in ignored areas play no part.

/// The exposures, in stops, at which HDR-FLIP looks at a pair: from where the reference's brightest pixel is just
/// short of white to where its median is, about a stop apart. Andersson, Nilsson, Shirley and Akenine-Moller,
/// "Visualizing Errors in Rendered High Dynamic Range Images" (2021).
std::vector<float> flip_exposures(const Picture& reference, const Picture& test, const PixelUses& uses);

/// The highest value in any channel.
float peak_light(const Picture& picture, const PixelUses& uses);

}  // namespace daub
