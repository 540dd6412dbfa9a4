#pragma once

#include <optional>

#include "core/window.h"
#include "engine/ops/resample.h"

namespace daub {

/// The window's part of a texture that spans the whole input, in the window's own pixels. One of another size is first
/// brought to the input's with `sampling`. With no window, or no texture, it comes back as it is.
Texture crop(Graph& graph, Texture texture, const std::optional<Window>& window, Sampling sampling = Sampling::linear);

}  // namespace daub
