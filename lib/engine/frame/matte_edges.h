#pragma once

#include "engine/ops/image.h"

namespace daub {

/// A tracked thing at the picture's size, just as the model and the flow left it. `field` is in `FieldCoding`, over
/// 255.
Texture raw_matte(Graph& graph, Texture field, Size size);

/// The same, with a soft edge that lies on the picture's own. The model's mask had `cells` across and down.
Texture refined_matte(Graph& graph, Texture field, Size cells, Texture picture);

/// Gives a hard mask the coverage that the picture's anti-aliasing shows.
Texture antialiased_matte(Graph& graph, Texture mask, Texture picture);

}  // namespace daub
