#pragma once

#include <vector>

#include "io/av/piece_file.h"
#include "io/input.h"

namespace daub {

/// Gives the frames of pieces that follow each other the times that they have in a whole run, where no piece could know
/// them alone. A piece that a whole run has no frame of is left out. `original` may be null.
void settle_times(std::vector<Piece>& pieces, const Input* original);

}  // namespace daub
