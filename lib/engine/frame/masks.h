#pragma once

#include "core/side_inputs.h"
#include "engine/ops/image.h"

namespace daub {

/// One channel from 0 to 1: the picture's alpha or brightness, or `others` where that is more.
Texture mask_from(Graph& graph, const MaskPicture& mask, Size size, Texture others = {},
                  const std::optional<Window>& window = {});

/// 1 where the two are equal, and elsewhere `others` or 0.
Texture unchanged_pixels(Graph& graph, Texture source, Texture result, Texture others);

/// 1 where the frame is to be left as it is, or `others` is; nothing if that is nowhere.
Texture protected_pixels(Graph& graph, const Frame& frame, Size size, Texture others = {});

}  // namespace daub
