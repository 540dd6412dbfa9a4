#include "engine/device/plan.h"

#include <algorithm>
#include <map>
#include <set>

namespace daub {
namespace {

/// Levels count stages back from the end of the frame.
using Levels = std::set<int>;

/// Beyond this, storing a repeatable launch's result is cheaper than repeating it.
constexpr std::size_t most_repeats = 3;

/// What the launches after some point do with a resource.
struct LaterUse {
    Levels levels;
    int highest_writer = -1;  ///< the level of the first of them that writes it
    bool needed = false;
    bool by_strips = true;  ///< each of them goes row by row, and reads only a few rows at a time
};

/// A thread that starts mid-frame recomputes the rows that a tall stencil reaches, so those are fused only when each
/// thread has many rows of its own. There is no limit in rows: a stencil grows with the frame, and even a strip too
/// tall for the cache costs less than storing the texture, and with it every other that is read on both sides of the
/// stencil.
bool reads_a_strip(const Graph::Binding& binding, const Graph::Resource& resource, int threads) {
    constexpr int own_rows_per_repeated = 8;
    constexpr int always_fused = 5;
    const int tallest = std::max(resource.size.height / (threads * own_rows_per_repeated), always_fused);
    return !binding.writes && !binding.stored && binding.rows.above + binding.rows.below < tallest;
}

class Leveller {
public:
    Leveller(const Graph& graph, int threads) : graph_(graph), threads_(threads), uses_(graph.resources().size()) {
        for (std::size_t id = 0; id < uses_.size(); ++id) {
            const Graph::Resource& resource = graph.resources()[id];
            uses_[id].needed = resource.kind == Graph::Kind::host_output || resource.kept != nullptr;
            uses_[id].by_strips = threads > 0 && resource.kind == Graph::Kind::texture && !resource.kept;
        }
    }

    /// Puts a launch as late as it can go, given the launches after it. Returns no level if it is not needed.
    Levels place(const Graph::Launch& launch, std::vector<bool>& is_strip) {
        const auto bindings = graph_.bindings(launch);
        const auto wanted = [&](const Graph::Binding& b) { return b.writes && uses_[b.resource].needed; };
        if (std::ranges::none_of(bindings, wanted)) return {};

        const bool by_rows = launch.kernel.domain != kernels::Domain::items;
        bool fused = by_rows;
        Levels levels;
        int earliest = 0;
        for (const Graph::Binding& binding : bindings) {
            const LaterUse& use = uses_[binding.resource];
            earliest = std::max(earliest, use.highest_writer + 1);
            if (!binding.writes) continue;
            fused = fused && use.by_strips;
            levels.insert(use.levels.begin(), use.levels.end());
        }
        // A fused launch runs inside the stage of its readers, and hands them strips. Readers in several stages would
        // each run it again, which only a repeatable launch is cheap enough for.
        const bool few_stages = levels.size() <= (launch.repeatable ? most_repeats : 1);
        // It must also run before any later launch overwrites what it binds.
        fused = fused && few_stages && *levels.begin() >= earliest;
        // Otherwise it stores its result, one stage before the first that reads it.
        if (!fused) levels = {std::max(levels.empty() ? 0 : *levels.rbegin() + 1, earliest)};

        for (const Graph::Binding& binding : bindings) {
            LaterUse& use = uses_[binding.resource];
            use.levels.insert(levels.begin(), levels.end());
            use.needed = use.needed || binding.reads;
            use.by_strips =
                use.by_strips && by_rows && reads_a_strip(binding, graph_.resources()[binding.resource], threads_);
            if (!binding.writes) continue;
            use.highest_writer = std::max(use.highest_writer, *levels.rbegin());
            is_strip[binding.resource] = fused;
        }
        return levels;
    }

    /// For a launch at `levels` that has to know a mask before it starts.
    void read_whole(int mask, const Levels& levels) {
        LaterUse& use = uses_[mask];
        use.levels.insert(levels.begin(), levels.end());
        use.needed = true;
        use.by_strips = false;
    }

private:
    const Graph& graph_;
    int threads_;
    std::vector<LaterUse> uses_;
};

std::vector<Stage> group(const Graph& graph, const std::vector<Levels>& levels, bool fuse) {
    // Launches with equal keys share a stage, and stages run in the order of their keys.
    std::map<std::pair<int, int>, Stage> by_key;
    for (int launch = 0; launch < static_cast<int>(levels.size()); ++launch) {
        const bool alone = !fuse || graph.launches()[launch].kernel.domain == kernels::Domain::items;
        for (const int level : levels[launch])
            by_key[{fuse ? -level : 0, alone ? launch : -1}].launches.push_back(launch);
    }
    std::vector<Stage> stages;
    stages.reserve(by_key.size());
    for (auto& [key, stage] : by_key) stages.push_back(std::move(stage));
    return stages;
}

std::size_t whole_bytes(const Graph& graph, int id) {
    return storage_bytes(graph.resources()[id], graph.resources()[id].size.height);
}

/// By resource: the place in `order` of the row-by-row launch that makes it, or one beyond the end.
std::vector<int> places_of_makers(const Graph& graph, const std::vector<int>& order) {
    std::vector<int> places(graph.resources().size(), static_cast<int>(order.size()));
    for (int place = 0; place < std::ssize(order); ++place) {
        const Graph::Launch& launch = graph.launches()[order[place]];
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            if (binding.writes && launch.kernel.domain != kernels::Domain::items) places[binding.resource] = place;
        }
    }
    return places;
}

std::vector<Levels> level_after_masks(const Graph& graph, Leveller& leveller, Plan& plan) {
    const std::vector<int> order = masks_first(graph);
    const std::vector<int> makers = places_of_makers(graph, order);
    RegionFinder finder(graph);
    std::vector<Levels> levels(order.size());
    for (int place = static_cast<int>(order.size()) - 1; place >= 0; --place) {
        const int launch = order[place];
        levels[launch] = leveller.place(graph.launches()[launch], plan.is_strip);
        if (levels[launch].empty()) continue;
        const Work work = finder.place(launch, [&](int mask) { return makers[mask] < place; });
        for (const Region::Part& part : work.region.parts) leveller.read_whole(part.mask, levels[launch]);
    }
    return levels;
}

/// Stage by stage, since a launch that is repeated may have less to do in one than in another.
void limit_work(const Graph& graph, Plan& plan) {
    const int count = static_cast<int>(plan.stages.size());
    std::vector<int> made_in(graph.resources().size(), count);
    const auto each_output = [&](int stage, auto visit) {
        for (const int index : plan.stages[stage].launches) {
            const Graph::Launch& launch = graph.launches()[index];
            for (const Graph::Binding& binding : graph.bindings(launch)) {
                if (binding.writes && launch.kernel.domain != kernels::Domain::items) visit(binding.resource);
            }
        }
    };
    for (int stage = 0; stage < count; ++stage)
        each_output(stage, [&](int id) { made_in[id] = plan.is_strip[id] ? count : stage; });
    RegionFinder finder(graph);
    for (int index = count - 1; index >= 0; --index) {
        Stage& stage = plan.stages[index];
        stage.work.resize(stage.launches.size());
        for (std::size_t launch = stage.launches.size(); launch-- > 0;)
            stage.work[launch] = finder.place(stage.launches[launch], [&](int mask) { return made_in[mask] < index; });
        each_output(index, [&](int id) {
            if (plan.is_strip[id]) finder.forget_readers(id);
        });
    }
}

}  // namespace

void find_lifetimes(const Graph& graph, Plan& plan) {
    std::vector<int> last_stage(graph.resources().size(), -1);
    for (int index = 0; index < static_cast<int>(plan.stages.size()); ++index) {
        for (const int launch : plan.stages[index].launches) {
            for (const Graph::Binding& binding : graph.bindings(graph.launches()[launch])) {
                const Graph::Resource& resource = graph.resources()[binding.resource];
                plan.is_used[binding.resource] = true;
                const bool on_host =
                    resource.kind == Graph::Kind::host_input || resource.kind == Graph::Kind::host_output;
                if (on_host || plan.is_strip[binding.resource]) continue;
                if (last_stage[binding.resource] < 0) plan.stages[index].born.push_back(binding.resource);
                last_stage[binding.resource] = index;
            }
        }
    }
    for (int id = 0; id < static_cast<int>(last_stage.size()); ++id) {
        // Last frame's state, which only the graph still holds, makes room for this frame's.
        if (last_stage[id] >= 0 && graph.resources()[id].kept.use_count() <= 1)
            plan.stages[last_stage[id]].dying.push_back(id);
    }
}

Plan make_plan(const Graph& graph, int fusing_threads) {
    Plan plan{.is_strip = std::vector<bool>(graph.resources().size()),
              .is_used = std::vector<bool>(graph.resources().size())};
    Leveller leveller(graph, fusing_threads);
    const bool heeds_masks = fusing_threads > 0 && has_masks(graph);
    std::vector<Levels> levels(graph.launches().size());
    if (heeds_masks) {
        levels = level_after_masks(graph, leveller, plan);
    } else {
        for (std::size_t launch = levels.size(); launch-- > 0;)
            levels[launch] = leveller.place(graph.launches()[launch], plan.is_strip);
    }
    plan.stages = group(graph, levels, fusing_threads > 0);
    if (heeds_masks) limit_work(graph, plan);
    find_lifetimes(graph, plan);
    return plan;
}

std::size_t taken_bytes(const Graph& graph, const Stage& stage) {
    std::size_t bytes = 0;
    for (const int id : stage.born) {
        const Kept& kept = graph.resources()[id].kept;
        if (!kept || !kept->memory) bytes += whole_bytes(graph, id);
    }
    return bytes;
}

std::size_t freed_bytes(const Graph& graph, const Stage& stage) {
    std::size_t bytes = 0;
    for (const int id : stage.dying) bytes += whole_bytes(graph, id);
    return bytes;
}

std::size_t peak_bytes(const Graph& graph, const Plan& plan) {
    std::size_t now = 0;
    std::size_t peak = 0;
    for (const Stage& stage : plan.stages) {
        for (const int id : stage.born) now += whole_bytes(graph, id);
        peak = std::max(peak, now);
        now -= freed_bytes(graph, stage);
    }
    return peak;
}

}  // namespace daub
