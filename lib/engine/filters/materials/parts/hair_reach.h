#pragma once

#include "engine/device/graph.h"

namespace daub {

/// Small masks, with a value for each of `kernels::HairCells`.
struct HairReach {
    Texture hairs;  ///< where a hair may show
    Texture roots;  ///< where those pixels may look for its root

    /// The cells' grid may overhang the picture by most of a cell.
    [[nodiscard]] Near near_hairs() const { return {hairs, 1}; }
    [[nodiscard]] Near near_roots() const { return {roots, 1}; }
};

/// `rise` and `bend` are 0 off the `skin`. Filling in their holes and sampling them only takes means of their values,
/// so the hairs reach no further than the longest of those.
HairReach find_hair_reach(Graph& graph, Texture skin, Texture rise, Texture bend);

}  // namespace daub
