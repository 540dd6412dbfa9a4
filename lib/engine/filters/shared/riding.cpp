#include "engine/filters/shared/riding.h"

#include "engine/ops/resample.h"

namespace daub {

Ride ride_of(Pass& pass, const Option& motion, std::optional<Size> size) {
    const Texture given = pass.image(motion).color;
    const Flow& flow = pass.moment.flow;
    const bool is_estimated = flow.tracked && flow.motion == given;
    const Texture smallest = is_estimated ? flow.tracked : given;
    return {resample(pass.graph, smallest, size.value_or(tracking_size(given.size)), Sampling::area),
            growth(given.size, pass.size), is_estimated};
}

Buffer<kernels::Drift> follow_drift(Pass& pass, const Ride& ride, kernels::Float2 period) {
    Graph& graph = pass.graph;
    const auto drift = pass.memory.recall<kernels::Drift>("drift", 1);
    graph.run(kernels::FollowDrift{graph.read(ride.motion, Rows::anywhere()), graph.modify(drift), ride.to_own_pixels,
                                   period, ride.is_estimated},
              1);
    pass.memory.remember("drift", drift);
    return drift;
}

RidingPatches follow_patches(Pass& pass, const Ride& ride, int spacing) {
    Graph& graph = pass.graph;
    // A patch reaches one spacing to each side, and must be out of sight when it changes sides.
    const Size cells = divided(pass.size, spacing);
    const kernels::PatchGrid grid{spacing, cells.width + 2, cells.height + 2};
    const auto drift = follow_drift(pass, ride, grid.extent());
    const auto slips = pass.memory.recall<kernels::Float2>("slips", grid.columns * grid.rows);
    const Flow flow = ride.is_estimated ? pass.moment.flow : Flow{};
    graph.run(kernels::SlipPatches{graph.read(ride.motion, Rows::anywhere()), graph.read(flow.luma, Rows::anywhere()),
                                   graph.read(flow.luma_before, Rows::anywhere()), graph.read(drift),
                                   graph.modify(slips), grid, ride.to_own_pixels, extent_of(pass.size)},
              slips.count);
    pass.memory.remember("slips", slips);
    return {drift, slips, grid};
}

}  // namespace daub
