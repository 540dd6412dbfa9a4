#include "engine/filters/materials/parts/hair_reach.h"

#include "engine/ops/resample.h"
#include "kernels/materials/hair_reach.h"

namespace daub {
namespace {

constexpr int side = kernels::HairCells::side;

Texture largest_in_cells(Graph& graph, Texture values) {
    const Size cells = divided(values.size, side);
    const Rows reach{0, side - 1, side, 0};
    const Texture rows =
        graph.run(kernels::LargestAlong{graph.read(values, reach, Columns{}),
                                        graph.write({values.size.width, cells.height}, values.channels), side, true});
    return graph.run(
        kernels::LargestAlong{graph.read(rows, Rows{}, reach), graph.write(cells, values.channels), side, false});
}

}  // namespace

HairReach find_hair_reach(Graph& graph, Texture skin, Texture rise, Texture bend) {
    Texture extents = graph.run(kernels::HairExtents{graph.read(rise), graph.read(bend),
                                                     graph.write(skin.size, kernels::HairExtents::channels)},
                                Near{skin});
    while (extents.size != Size{1, 1}) extents = largest_in_cells(graph, extents);
    const auto spread = [&](Texture cells, bool is_backwards) {
        for (const bool is_vertical : {false, true}) {
            cells = graph.run(kernels::SpreadByHairs{graph.read(cells, is_vertical ? Rows::anywhere() : Rows{}),
                                                     graph.read(extents, Rows::anywhere()), graph.write_like(cells),
                                                     is_vertical, is_backwards});
        }
        return cells;
    };
    const Texture hairs = spread(largest_in_cells(graph, skin), false);
    return {hairs, spread(hairs, true)};
}

}  // namespace daub
