#pragma once

#include <optional>
#include <vector>

#include "engine/device/graph.h"
#include "kernels/dialect/fused_run.h"

namespace daub {

/// How the launches of a fused run are shared out among a GPU's blocks.
struct Tiling {
    struct Step {
        int launch = 0;
        kernels::BlockRange columns{};
        kernels::BlockRange rows{};
    };

    struct Tile {
        int resource = 0;
        int writer = 0;  ///< a step
        Size size;
        int first_float = 0;
    };

    Size blocks;
    std::vector<Step> steps;  ///< producers first
    std::vector<Tile> tiles;
    int tile_floats = 0;

    [[nodiscard]] const Tile* tile_of(int resource) const;
};

/// Launches, producers first, and those of their results that nothing else reads.
struct Run {
    std::vector<int> launches;
    std::vector<int> private_textures;
};

/// The tiling in which a block makes `share` of the last launch's pixels. There is none if the tiles or the kernels do
/// not fit, or if a block would have to read what another one stores.
std::optional<Tiling> tile_run(const Graph& graph, const Run& run, Size share);

/// The most columns or rows that any block has.
int longest(const kernels::BlockRange& extent);

/// What a launch's kernel takes up in a run's arguments.
std::size_t bytes_in_run(const Graph::Launch& launch);

}  // namespace daub
