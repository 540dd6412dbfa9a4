#include "engine/device/gpu/tiling.h"

#include <algorithm>
#include <cmath>

namespace daub {
namespace {

using kernels::BlockRange;
using kernels::FusedRun;

bool is_whole_number(float value) { return value == std::floor(value); }

bool is_on_pixels(const BlockRange& extent) {
    return is_whole_number(extent.step) && is_whole_number(extent.low) && is_whole_number(extent.high);
}

BlockRange whole(int size) { return {0, 0, static_cast<float>(size - 1), size}; }

/// What a reader with this extent needs of a texture of `size` columns or rows.
BlockRange reached(const BlockRange& reader, const Rows& reach, int size) {
    if (reach.above >= Rows::unbounded) return whole(size);
    BlockRange needed{reader.step * reach.scale, reader.low * reach.scale + reach.offset,
                      reader.high * reach.scale + reach.offset, size};
    constexpr float finest_exact_share = 8;
    const bool is_exact = is_on_pixels(reader) && is_whole_number(needed.step) &&
                          is_whole_number(reach.scale * finest_exact_share) &&
                          is_whole_number(reach.offset * finest_exact_share);
    if (is_exact) {
        needed.low = std::floor(needed.low);
        needed.high = std::floor(needed.high);
    } else {
        // A kernel and a block round their positions apart by less than this, in any picture that daub takes.
        constexpr float rounding = 1.F / 16;
        const bool moves = reach.scale != 1 || reach.offset != 0;
        needed.low -= moves ? 1 + rounding : 0;
        needed.high += moves ? rounding : 0;
    }
    needed.low -= static_cast<float>(reach.above);
    needed.high += static_cast<float>(reach.below);
    return needed;
}

/// One axis of a step, which grows to hold what each of its readers needs.
class Need {
public:
    void add(const BlockRange& more) {
        if (!extent_) {
            extent_ = more;
        } else if (extent_->step == more.step) {
            extent_ = {more.step, std::min(extent_->low, more.low), std::max(extent_->high, more.high), more.size};
        } else {
            extent_ = whole(more.size);
        }
    }

    /// A step that `stores` must make each pixel in exactly one block: `share` of them, unless a reader decides.
    [[nodiscard]] std::optional<BlockRange> settle(int size, int blocks, int share, bool stores) const {
        if (blocks == 1) return whole(size);
        BlockRange extent =
            extent_.value_or(BlockRange{static_cast<float>(share), 0, static_cast<float>(share - 1), size});
        if (stores) {
            const bool is_own = is_whole_number(extent.step) && extent.low > -1 && extent.high < extent.step;
            if (!is_own || static_cast<int>(extent.step) * blocks < size) return std::nullopt;
            extent = {extent.step, 0, extent.step - 1, size};
        }
        // A read beyond the edge lands on it, so every block must have a part of the texture.
        if (extent.first(blocks - 1) >= size || extent.last(0) < 0) return std::nullopt;
        return extent;
    }

private:
    std::optional<BlockRange> extent_;
};

bool is_private(const Run& run, int resource) { return std::ranges::count(run.private_textures, resource) > 0; }

/// Those of the steps after `index` are known.
bool find_extents(const Graph& graph, const Run& run, std::size_t index, Size share, Tiling& tiling) {
    const Graph::Launch& launch = graph.launches()[run.launches[index]];
    Need columns;
    Need rows;
    bool stores = false;
    for (const Graph::Binding& output : graph.bindings(launch)) {
        if (!output.writes) continue;
        stores = stores || !is_private(run, output.resource);
        for (const Tiling::Step& later : std::span(tiling.steps).subspan(index + 1)) {
            const Graph::Launch& reader = graph.launches()[later.launch];
            for (const Graph::Binding& input : graph.bindings(reader)) {
                if (input.resource != output.resource) continue;
                columns.add(reached(later.columns, graph.columns_of(reader, input), launch.grid.width));
                rows.add(reached(later.rows, input.rows, launch.grid.height));
            }
        }
    }
    const auto across = columns.settle(launch.grid.width, tiling.blocks.width, share.width, stores);
    const auto down = rows.settle(launch.grid.height, tiling.blocks.height, share.height, stores);
    if (!across || !down) return false;
    tiling.steps[index] = {run.launches[index], *across, *down};
    return true;
}

int last_user(const Graph& graph, const Run& run, int resource) {
    int index = static_cast<int>(run.launches.size()) - 1;
    while (std::ranges::count(graph.bindings(graph.launches()[run.launches[index]]), resource,
                              &Graph::Binding::resource) == 0)
        --index;
    return index;
}

/// Each tile takes the first gap among those that are still to be read.
bool place_tiles(const Graph& graph, const Run& run, Tiling& tiling) {
    struct Taken {
        int first;
        int end;
        int last_step;
    };
    std::vector<Taken> taken;
    for (int index = 0; index < std::ssize(tiling.steps); ++index) {
        const Tiling::Step& step = tiling.steps[index];
        std::erase_if(taken, [&](const Taken& old) { return old.last_step < index; });
        for (const Graph::Binding& binding : graph.bindings(graph.launches()[step.launch])) {
            if (!binding.writes || !is_private(run, binding.resource)) continue;
            const Size size{longest(step.columns), longest(step.rows)};
            const std::int64_t floats =
                std::int64_t{size.width} * size.height * graph.resources()[binding.resource].channels;
            int first = 0;
            auto next = taken.begin();
            for (; next != taken.end() && next->first < first + floats; ++next) first = next->end;
            if (first + floats > FusedRun::most_tile_floats) return false;
            const int end = first + static_cast<int>(floats);
            taken.insert(next, {first, end, last_user(graph, run, binding.resource)});
            tiling.tiles.push_back({binding.resource, index, size, first});
            tiling.tile_floats = std::max(tiling.tile_floats, end);
        }
    }
    return true;
}

bool fits_in_arguments(const Graph& graph, const Run& run) {
    std::size_t bytes = 0;
    int tile_views = 0;
    for (const int index : run.launches) {
        bytes += bytes_in_run(graph.launches()[index]);
        for (const Graph::Binding& binding : graph.bindings(graph.launches()[index]))
            tile_views += is_private(run, binding.resource) ? 1 : 0;
    }
    return run.launches.size() <= FusedRun::most_steps && bytes <= FusedRun::most_bytes &&
           tile_views <= FusedRun::most_tile_views;
}

}  // namespace

const Tiling::Tile* Tiling::tile_of(int resource) const {
    const auto found = std::ranges::find(tiles, resource, &Tile::resource);
    return found == tiles.end() ? nullptr : &*found;
}

std::optional<Tiling> tile_run(const Graph& graph, const Run& run, Size share) {
    if (!fits_in_arguments(graph, run)) return std::nullopt;
    const auto shared_out = [](Size size, Size by) {
        return Size{(size.width - 1) / by.width + 1, (size.height - 1) / by.height + 1};
    };
    Tiling tiling{.blocks = shared_out(graph.launches()[run.launches.back()].grid, share)};
    tiling.steps.resize(run.launches.size());
    for (std::size_t index = run.launches.size(); index-- > 0;) {
        const Size grid = graph.launches()[run.launches[index]].grid;
        const bool is_like_last = grid == graph.launches()[run.launches.back()].grid;
        if (!find_extents(graph, run, index, is_like_last ? share : shared_out(grid, tiling.blocks), tiling))
            return std::nullopt;
    }
    if (!place_tiles(graph, run, tiling)) return std::nullopt;
    return tiling;
}

int longest(const BlockRange& extent) {
    const int apart = static_cast<int>(extent.high - extent.low);
    return std::min(apart + (is_on_pixels(extent) ? 1 : 2), extent.size);
}

std::size_t bytes_in_run(const Graph::Launch& launch) { return (launch.byte_count + 15) / 16 * 16; }

}  // namespace daub
