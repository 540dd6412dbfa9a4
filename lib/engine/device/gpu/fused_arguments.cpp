#include "engine/device/gpu/fused_arguments.h"

#include <cstring>

#include "engine/device/fusable.h"

namespace daub {
namespace {

/// It has no address until a block gives it one.
kernels::View tile_view(const Graph::Resource& resource, Size tile) {
    return {.width = resource.size.width,
            .height = resource.size.height,
            .channels = resource.channels,
            .row_mask = -1,
            .row_stride = tile.width * resource.channels,
            .channel_stride = resource.channels == 1 ? 0 : tile.width};
}

}  // namespace

kernels::FusedRun fused_arguments(const Graph& graph, const Tiling& tiling, const std::vector<kernels::View>& views) {
    using Short = std::int16_t;
    kernels::FusedRun run{};
    for (const Tiling::Step& step : tiling.steps) {
        const Graph::Launch& launch = graph.launches()[step.launch];
        run.steps[run.step_count++] = {.columns = step.columns,
                                       .rows = step.rows,
                                       .kind = static_cast<Short>(fusable_kind(launch.kernel.name)),
                                       .layers = static_cast<Short>(launch.layers),
                                       .first_byte = run.byte_count};
        std::memcpy(&run.kernels[run.byte_count], graph.kernel_of(launch).data(), launch.byte_count);
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            const auto byte = static_cast<Short>(run.byte_count + binding.view_offset);
            const Tiling::Tile* tile = tiling.tile_of(binding.resource);
            const kernels::View view =
                tile != nullptr ? tile_view(graph.resources()[binding.resource], tile->size) : views[binding.resource];
            std::memcpy(&run.kernels[byte], &view, sizeof view);
            if (tile != nullptr)
                run.tile_views[run.tile_view_count++] = {byte, static_cast<Short>(tile->writer), tile->first_float};
        }
        run.byte_count += static_cast<int>(bytes_in_run(launch));
    }
    return run;
}

}  // namespace daub
