#pragma once

#include "core/side_inputs.h"
#include "engine/hud/outlines.h"

namespace daub::hud {

/// Adds to a mask in `HudCoding` what an outline bounds: the strokes of letters, the face of a panel, the inside of a
/// bar. Adds nothing and returns false if that has not the shape of a HUD's element.
bool add_body(const Stillness& stillness, const Outline& outline, Bytes& mask);

}  // namespace daub::hud
