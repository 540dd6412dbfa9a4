#include "engine/device/regions.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/device/cover.h"
#include "engine/device/fusable.h"

namespace daub {
namespace {

/// A narrower texture takes less time to make than to plan.
constexpr int narrowest_limited = 128;

/// How far the centres that are read lie from the reader's own, as a share of the picture. Nothing if it is unbounded.
std::optional<float> farthest_read(const Rows& reach, int from, int to) {
    if (reach.above >= Rows::unbounded) return std::nullopt;
    const float ratio = static_cast<float>(from) / static_cast<float>(to);
    const auto drift = [&](float at) { return std::abs(at * reach.scale + reach.offset + 0.5f - (at + 0.5f) * ratio); };
    const float pixels = std::max(drift(0), drift(static_cast<float>(to - 1))) +
                         static_cast<float>(std::max(reach.above, reach.below) + 1);
    return pixels / static_cast<float>(from);
}

void widen(Region& region, float across, float down) {
    for (Region::Part& part : region.parts) {
        part.across += across;
        part.down += down;
    }
}

/// By resource.
std::vector<bool> find_masks(const Graph& graph) {
    std::vector<bool> is_mask(graph.resources().size());
    for (const Graph::Launch& launch : graph.launches()) {
        if (launch.nonzero) is_mask[launch.nonzero.mask.id] = true;
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            if (binding.near) is_mask[binding.near.mask.id] = true;
        }
    }
    return is_mask;
}

/// The launches that must run before `last`, and that one, from last to first.
std::vector<int> ancestry(const Graph& graph, int last) {
    std::vector<bool> is_bound(graph.resources().size());
    std::vector<bool> is_written(graph.resources().size());
    std::vector<int> found;
    for (int index = last; index >= 0; --index) {
        const auto bindings = graph.bindings(graph.launches()[index]);
        const auto conflicts = [&](const Graph::Binding& b) { return (b.writes ? is_bound : is_written)[b.resource]; };
        if (index != last && std::ranges::none_of(bindings, conflicts)) continue;
        found.push_back(index);
        for (const Graph::Binding& binding : bindings) {
            is_bound[binding.resource] = true;
            if (binding.writes) is_written[binding.resource] = true;
        }
    }
    return found;
}

}  // namespace

void Region::add(const Region& other) {
    is_everywhere = is_everywhere || other.is_everywhere;
    if (is_everywhere) return parts.clear();
    for (const Part& part : other.parts) {
        const auto same = std::ranges::find(parts, part.mask, &Part::mask);
        if (same == parts.end()) {
            parts.push_back(part);
        } else {
            *same = {part.mask, std::max(same->across, part.across), std::max(same->down, part.down)};
        }
    }
}

bool reads_declared_columns(const Graph::Launch& launch) {
    return launch.is_local || fusable_kind(launch.kernel.name) >= 0;
}

bool has_masks(const Graph& graph) { return std::ranges::count(find_masks(graph), true) > 0; }

std::vector<int> masks_first(const Graph& graph) {
    const std::vector<bool> is_mask = find_masks(graph);
    const int count = static_cast<int>(graph.launches().size());
    std::vector<int> first_mask_fed(count, count);
    for (int index = 0; index < count; ++index) {
        const auto makes_mask = [&](const Graph::Binding& b) { return b.writes && is_mask[b.resource]; };
        if (std::ranges::none_of(graph.bindings(graph.launches()[index]), makes_mask)) continue;
        for (const int earlier : ancestry(graph, index))
            first_mask_fed[earlier] = std::min(first_mask_fed[earlier], index);
    }
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int index) { return first_mask_fed[index]; });
    return order;
}

RegionFinder::RegionFinder(const Graph& graph)
    : graph_(graph), wanted_(graph.resources().size()), nonzero_(graph.launches().size(), Region::everywhere()) {
    const std::vector<bool> is_mask = find_masks(graph);
    std::vector<Region> nonzero_in(graph.resources().size(), Region::everywhere());
    for (int id = 0; id < std::ssize(wanted_); ++id) {
        const Graph::Resource& resource = graph.resources()[id];
        if (resource.kept) wanted_[id] = Region::everywhere();
    }
    for (std::size_t index = 0; index < nonzero_.size(); ++index) {
        const Graph::Launch& launch = graph.launches()[index];
        const auto bindings = graph.bindings(launch);
        if (launch.nonzero) {
            nonzero_[index] = region_of(launch.nonzero);
        } else if (launch.keeps_zeros) {
            const Graph::Binding& input = *std::ranges::find_if(bindings, &Graph::Binding::reads);
            nonzero_[index] = grown(nonzero_in[input.resource], launch, input);
        }
        for (const Graph::Binding& binding : bindings) {
            if (!binding.writes) continue;
            const Texture itself{binding.resource, launch.grid, graph.resources()[binding.resource].channels};
            nonzero_in[binding.resource] = is_mask[binding.resource] ? region_of({itself}) : nonzero_[index];
        }
    }
}

Region RegionFinder::region_of(Near near) const {
    const auto [width, height] = near.mask.size;
    if (!(near.pixels < static_cast<float>(std::max(width, height)))) return Region::everywhere();
    return {
        .parts = {{near.mask.id, near.pixels / static_cast<float>(width), near.pixels / static_cast<float>(height)}}};
}

Region RegionFinder::grown(Region region, const Graph::Launch& launch, const Graph::Binding& binding) const {
    const Graph::Resource& input = graph_.resources()[binding.resource];
    if (region.is_everywhere || input.kind != Graph::Kind::texture || !reads_declared_columns(launch))
        return Region::everywhere();
    const auto across = farthest_read(graph_.columns_of(launch, binding), input.size.width, launch.grid.width);
    const auto down = farthest_read(binding.rows, input.size.height, launch.grid.height);
    if (!across || !down) return Region::everywhere();
    widen(region, *across, *down);
    return region;
}

bool RegionFinder::can_be_limited(const Graph::Launch& launch) const {
    const auto is_odd_output = [&](const Graph::Binding& binding) {
        const Graph::Resource& resource = graph_.resources()[binding.resource];
        return binding.writes && (resource.kind != Graph::Kind::texture || resource.size != launch.grid);
    };
    return launch.kernel.domain != kernels::Domain::items && launch.grid.width >= narrowest_limited &&
           reads_declared_columns(launch) && std::ranges::none_of(graph_.bindings(launch), is_odd_output);
}

Work RegionFinder::choose(int index, const IsReady& is_ready) const {
    const Graph::Launch& launch = graph_.launches()[index];
    if (!can_be_limited(launch)) return {};
    const auto is_usable = [&](const Region& region) {
        return !region.is_everywhere && std::ranges::all_of(region.parts, is_ready, &Region::Part::mask);
    };
    Region wanted;
    for (const Graph::Binding& binding : graph_.bindings(launch)) {
        if (binding.writes) wanted.add(wanted_[binding.resource]);
    }
    // A launch that names its own region is taken to be costly, and so worth more than the clearing.
    if (is_usable(nonzero_[index]) && (launch.nonzero || !is_usable(wanted)))
        return {.region = nonzero_[index], .clears_the_rest = true};
    return is_usable(wanted) ? Work{.region = wanted} : Work{};
}

Work RegionFinder::place(int index, const IsReady& is_ready) {
    const Graph::Launch& launch = graph_.launches()[index];
    Work work = choose(index, is_ready);
    for (const Region::Part& part : work.region.parts) wanted_[part.mask] = Region::everywhere();
    // The CPU computes whole cells. Where it must leave zeros, their inputs count too.
    Region computed = work.region;
    if (work.clears_the_rest) widen(computed, Cover::cell_share(launch.grid.width), Cover::band_share);
    for (const Graph::Binding& binding : graph_.bindings(launch)) {
        if (!binding.reads) continue;
        wanted_[binding.resource].add(binding.near ? region_of(binding.near) : grown(computed, launch, binding));
    }
    return work;
}

}  // namespace daub
