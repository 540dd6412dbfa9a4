#pragma once

#include "core/frame.h"
#include "filters/ops/image.h"

namespace daub {

/// Writes display-encoded colour into a picture of any format. A larger picture is padded by repeating the edge.
void pack(Graph& graph, const Image& image, const Picture& picture);

/// The same for values that are already in the picture's transfer curve, or are data.
void pack_values(Graph& graph, const Image& image, const Picture& picture);

/// Copies a frame sample for sample, if the picture can take it with no conversion. Says whether it did.
bool try_copy_planes(Graph& graph, const Frame& frame, Size size, const Picture& picture);

}  // namespace daub
