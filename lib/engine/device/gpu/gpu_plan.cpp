#include "engine/device/gpu/gpu_plan.h"

#include <algorithm>
#include <ranges>
#include <set>

#include "engine/device/fusable.h"
#include "engine/device/gpu/recut.h"

namespace daub {
namespace {

/// Places launches from the last to the first. Each joins the run of its readers if that is thought to be faster.
class RunBuilder {
public:
    RunBuilder(const Graph& graph, double enlargement)
        : graph_(graph), estimator_{graph, enlargement}, uses_(graph.resources().size()) {}

    void place(int index) {
        const Graph::Launch& launch = graph_.launches()[index];
        Group alone = estimator_.alone(index);
        std::set<int> chosen = join(index, alone.nanoseconds);
        if (chosen.empty()) {
            chosen = {static_cast<int>(groups_.size())};
            groups_.push_back(std::move(alone));
        }
        for (const Graph::Binding& binding : graph_.bindings(launch)) {
            LaterUse& use = uses_[binding.resource];
            if (binding.reads) use.readers.insert(chosen.begin(), chosen.end());
            if (binding.writes) use.first_writer = std::max(use.first_writer, *chosen.rbegin());
        }
    }

    void finish(GpuPlan& plan) {
        auto tilings = std::make_shared<std::vector<Tiling>>();
        plan.stages.clear();
        std::ranges::reverse(groups_);
        for (Group& group : recut(estimator_, std::move(groups_))) {
            for (const Tiling::Tile& tile : group.tiling.tiles) plan.is_strip[tile.resource] = true;
            plan.stages.push_back({.launches = std::move(group.run.launches)});
            tilings->push_back(std::move(group.tiling));
        }
        plan.tilings = std::move(tilings);
    }

private:
    struct LaterUse {
        std::set<int> readers;
        int first_writer = -1;
    };

    /// The groups that the launch has joined, if any.
    std::set<int> join(int index, double alone) {
        const Graph::Launch& launch = graph_.launches()[index];
        if (!is_fusable(launch) || groups_.empty()) return {};
        std::set<int> readers;
        int overwriter = -1;
        for (const Graph::Binding& binding : graph_.bindings(launch)) {
            const LaterUse& use = uses_[binding.resource];
            overwriter = std::max(overwriter, use.first_writer);
            if (binding.writes) readers.insert(use.readers.begin(), use.readers.end());
        }
        // It is made again for each reader, or once with the first, or beside whatever follows it.
        std::vector<std::set<int>> choices;
        if (launch.repeatable && readers.size() > 1) choices.push_back(readers);
        if (!readers.empty()) choices.push_back({*readers.rbegin()});
        if (const int next = static_cast<int>(groups_.size()) - 1; !readers.contains(next)) choices.push_back({next});
        for (const std::set<int>& choice : choices) {
            if (*choice.begin() > overwriter && try_joining(index, choice, alone)) return choice;
        }
        return {};
    }

    bool try_joining(int index, const std::set<int>& numbers, double alone) {
        std::vector<int> private_textures;
        for (const Graph::Binding& binding : graph_.bindings(graph_.launches()[index])) {
            if (!binding.writes) continue;
            const Graph::Resource& resource = graph_.resources()[binding.resource];
            const bool is_private = resource.kind == Graph::Kind::texture && !resource.kept &&
                                    std::ranges::includes(numbers, uses_[binding.resource].readers);
            if (is_private) private_textures.push_back(binding.resource);
            if (!is_private && numbers.size() > 1) return false;
        }
        std::vector<Group> grown;
        double saved = alone;
        for (const int number : numbers) {
            Run run = groups_[number].run;
            if (!is_fusable(graph_.launches()[run.launches.front()])) return false;
            run.launches.insert(run.launches.begin(), index);
            run.private_textures.insert(run.private_textures.end(), private_textures.begin(), private_textures.end());
            std::optional<Group> group = estimator_.fused(run);
            if (!group) return false;
            saved += groups_[number].nanoseconds - group->nanoseconds;
            grown.push_back(std::move(*group));
        }
        if (saved < 0) return false;
        auto next = grown.begin();
        for (const int number : numbers) groups_[number] = std::move(*next++);
        return true;
    }

    const Graph& graph_;
    Estimator estimator_;
    std::vector<LaterUse> uses_;
    std::vector<Group> groups_;  ///< from the end of the frame, so one with a higher number runs earlier
};

/// All that the choice of runs depends on.
std::string shape_of(const Graph& graph, const Plan& unfused) {
    std::string shape;
    const auto put = [&](const auto&... values) {
        (shape.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
    };
    for (const Graph::Resource& resource : graph.resources())
        put(resource.kind, resource.size, resource.channels, resource.element_bytes, resource.kept != nullptr);
    for (const Stage& stage : unfused.stages) {
        const Graph::Launch& launch = graph.launches()[stage.launches[0]];
        shape += launch.kernel.name;
        put(stage.launches[0], launch.grid, launch.layers, launch.repeatable, launch.binding_count);
        for (const Graph::Binding& binding : graph.bindings(launch))
            put(binding.resource, binding.reads, binding.writes, binding.rows, graph.columns_of(launch, binding));
    }
    return shape;
}

}  // namespace

GpuPlan GpuPlanner::plan(const Graph& graph) {
    GpuPlan plan{make_plan(graph, 0)};
    if (!fusing_.is_on) {
        plan.tilings = std::make_shared<std::vector<Tiling>>(plan.stages.size());
        return plan;
    }
    // An animated radius makes a new shape for every frame.
    constexpr std::size_t most_shapes = 64;
    if (known_.size() > most_shapes) known_.clear();
    const auto [known, is_new] = known_.try_emplace(shape_of(graph, plan));
    if (is_new) {
        RunBuilder builder(graph, fusing_.enlargement);
        for (const Stage& stage : plan.stages | std::views::reverse) builder.place(stage.launches[0]);
        builder.finish(plan);
        known->second = plan;
    }
    plan = known->second;
    find_lifetimes(graph, plan);
    return plan;
}

GpuLoad load_of(const Graph& graph, const GpuPlan& plan) {
    GpuLoad load;
    for (const Stage& stage : plan.stages) {
        if (graph.launches()[stage.launches[0]].grid.width == 0) continue;
        ++load.launches;
        std::set<int> touched;
        for (const int launch : stage.launches) {
            ++load.kernels;
            for (const Graph::Binding& binding : graph.bindings(graph.launches()[launch]))
                touched.insert(binding.resource);
        }
        for (const int id : touched) load.bytes_touched += plan.is_strip[id] ? 0 : value_bytes(graph.resources()[id]);
    }
    for (std::size_t id = 0; id < graph.resources().size(); ++id) {
        const Graph::Resource& resource = graph.resources()[id];
        if (!plan.is_used[id]) continue;
        if (resource.kind == Graph::Kind::host_input) load.bytes_up += value_bytes(resource);
        if (resource.kind == Graph::Kind::host_output) load.bytes_down += value_bytes(resource);
    }
    return load;
}

}  // namespace daub
