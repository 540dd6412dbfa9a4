#pragma once

#include "engine/hud/glance.h"

namespace daub::hud {

/// Fits a mask in `HudCoding` to what this frame shows. Stillness finds only parts of a digit that changes or is faint,
/// and takes in some of a dark scene. So each element spreads over the colours that the scene round it lacks, and gives
/// up those that the scene has, where nothing parts them from it. What is certain in `lasting`, the mask of the longest
/// spans, stays.
void fit_shapes(const Glance& frame, const Bytes& lasting, Bytes& mask);

}  // namespace daub::hud
