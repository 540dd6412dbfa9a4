#pragma once

#include "core/side_inputs.h"
#include "engine/ops/image.h"

namespace daub {

/// What lies over a frame's scene: its HUD, and the other pixels that are protected.
struct Overlay {
    Texture hud;    ///< how much of each pixel is the HUD's; nothing if that was not looked for, or cannot be told
    Texture scene;  ///< the picture with the protected pixels filled in; nothing if the style is to see them
};

Overlay lift_overlay(Graph& graph, const Frame& frame, Texture picture);

/// Gives a style's result the picture's own pixels back wherever it has left the scene alone.
Texture without_filling(Graph& graph, Texture result, Texture scene, Texture picture);

}  // namespace daub
