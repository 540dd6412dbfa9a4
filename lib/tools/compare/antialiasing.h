#pragma once

#include "core/picture.h"

namespace daub {

/// Whether two pictures differ at a pixel only in how much of it each side of an edge covers. They are RGB or RGBA
/// floats of one size.
bool differs_by_antialiasing(const Picture& a, const Picture& b, int x, int y);

}  // namespace daub
