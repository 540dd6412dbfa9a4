#pragma once

#include "engine/hud/lettering.h"

namespace daub::hud {

/// The empty part of a bar is often as dark as the scene, so that it has no outline. It is told by being one flat
/// colour, in a strip that carries on from the element in `line` and is no higher than that.
void add_troughs(const Box& line, const Glance& frame, Bytes& mask);

}  // namespace daub::hud
