#include "engine/device/gpu/recut.h"

#include <algorithm>
#include <limits>

#include "engine/device/fusable.h"

namespace daub {
namespace {

constexpr int beyond = std::numeric_limits<int>::max();

bool is_heavy(const Estimator& estimator, const Group& group) {
    constexpr double fewest_pixels = 100'000;
    const Graph& graph = estimator.graph;
    return is_fusable(graph.launches()[group.run.launches[0]]) &&
           std::ranges::any_of(group.run.launches, [&](int launch) {
               const Size grid = graph.launches()[launch].grid;
               return estimator.enlargement * grid.width * grid.height >= fewest_pixels;
           });
}

bool reads(const Graph& graph, int launch, int resource) {
    return std::ranges::any_of(graph.bindings(graph.launches()[launch]), [&](const Graph::Binding& binding) {
        return binding.reads && binding.resource == resource;
    });
}

bool feeds(const Graph& graph, int writer, int reader) {
    return std::ranges::any_of(graph.bindings(graph.launches()[writer]), [&](const Graph::Binding& binding) {
        return binding.writes && reads(graph, reader, binding.resource);
    });
}

/// Finishes each launch's longest branch before it begins the next, so that few textures cross any cut.
class BranchOrder {
public:
    BranchOrder(const Graph& graph, const std::vector<int>& launches)
        : launches_(launches), sources_(launches.size()), depths_(launches.size()), is_listed_(launches.size()) {
        std::vector<bool> is_read(launches.size());
        for (std::size_t step = 0; step < launches.size(); ++step) {
            for (std::size_t source = 0; source < step; ++source) {
                if (!feeds(graph, launches[source], launches[step])) continue;
                sources_[step].push_back(source);
                depths_[step] = std::max(depths_[step], depths_[source] + 1);
                is_read[source] = true;
            }
            std::ranges::stable_sort(sources_[step], std::greater(),
                                     [&](std::size_t source) { return depths_[source]; });
        }
        for (std::size_t step = 0; step < launches.size(); ++step) {
            if (!is_read[step]) list(step);
        }
    }

    std::vector<int> order;

private:
    void list(std::size_t step) {
        if (is_listed_[step]) return;
        is_listed_[step] = true;
        for (const std::size_t source : sources_[step]) list(source);
        order.push_back(launches_[step]);
    }

    const std::vector<int>& launches_;
    std::vector<std::vector<std::size_t>> sources_;
    std::vector<int> depths_;
    std::vector<bool> is_listed_;
};

/// How often each launch runs in the frame, and each resource is read.
struct Counts {
    std::vector<int> runs;
    std::vector<int> reads;

    Counts(const Graph& graph, std::span<const Group> groups)
        : runs(graph.launches().size()), reads(graph.resources().size()) {
        for (const Group& group : groups) {
            for (const int launch : group.run.launches) {
                ++runs[launch];
                for (const Graph::Binding& binding : graph.bindings(graph.launches()[launch]))
                    reads[binding.resource] += binding.reads ? 1 : 0;
            }
        }
    }
};

/// The launches of some neighbouring groups in one row, to be cut anew.
class Stretch {
public:
    Stretch(const Estimator& estimator, std::span<const Group> groups, const Counts& in_frame)
        : estimator_(estimator), in_frame_(in_frame) {
        const Graph& graph = estimator.graph;
        std::vector<int> group_ends;
        for (const Group& group : groups) {
            for (const int launch : BranchOrder(graph, group.run.launches).order) launches_.push_back(launch);
            group_ends.resize(launches_.size(), static_cast<int>(launches_.size()));
        }
        const Counts here(graph, groups);
        for (int place = 0; place < std::ssize(launches_); ++place) {
            std::vector<Result>& results = results_.emplace_back();
            for (const Graph::Binding& binding : graph.bindings(graph.launches()[launches_[place]])) {
                if (!binding.writes) continue;
                const Graph::Resource& resource = graph.resources()[binding.resource];
                // Each copy of a repeated launch serves its own group.
                const bool stays =
                    is_repeated(place) || (resource.kind == Graph::Kind::texture && !resource.kept &&
                                           here.reads[binding.resource] == in_frame.reads[binding.resource]);
                int last = (is_repeated(place) ? group_ends[place] : static_cast<int>(launches_.size())) - 1;
                while (last > place && !reads(graph, launches_[last], binding.resource)) --last;
                results.push_back({binding.resource, stays ? last : beyond});
            }
        }
    }

    /// The cheapest groups up to each place follow from those up to the earlier places. Empty if none fit.
    [[nodiscard]] std::vector<Group> cheapest() const {
        struct Way {
            double nanoseconds = std::numeric_limits<double>::infinity();
            int cut = -1;
            Group last;
        };
        const int count = static_cast<int>(launches_.size());
        std::vector<Way> ways(count + 1);
        ways[0].nanoseconds = 0;
        for (int end = 1; end <= count; ++end) {
            for (int cut = end - 1; cut >= std::max(end - kernels::FusedRun::most_steps, 0); --cut) {
                std::optional<Group> group = group_between(cut, end);
                // One more producer never makes a run fit.
                if (!group && cut < end - 1) break;
                if (group && ways[cut].nanoseconds + group->nanoseconds < ways[end].nanoseconds)
                    ways[end] = {ways[cut].nanoseconds + group->nanoseconds, cut, std::move(*group)};
            }
        }
        std::vector<Group> groups;
        for (int end = count; ways[end].cut >= 0; end = ways[end].cut) groups.insert(groups.begin(), ways[end].last);
        return groups;
    }

private:
    struct Result {
        int resource;
        int last_reader;  ///< a place
    };

    [[nodiscard]] bool is_repeated(int place) const { return in_frame_.runs[launches_[place]] > 1; }

    [[nodiscard]] std::optional<Group> group_between(int first, int end) const {
        if (end - first == 1)
            return is_repeated(first) ? std::nullopt : std::optional(estimator_.alone(launches_[first]));
        Run run;
        for (int place = first; place < end; ++place) {
            if (std::ranges::count(run.launches, launches_[place]) > 0) return std::nullopt;
            run.launches.push_back(launches_[place]);
            for (const Result& result : results_[place]) {
                if (result.last_reader < end) {
                    run.private_textures.push_back(result.resource);
                } else if (is_repeated(place)) {
                    return std::nullopt;
                }
            }
        }
        return estimator_.fused(run);
    }

    const Estimator& estimator_;
    const Counts& in_frame_;
    std::vector<int> launches_;
    std::vector<std::vector<Result>> results_;  ///< by place
};

double total_of(std::span<const Group> groups) {
    double total = 0;
    for (const Group& group : groups) total += group.nanoseconds;
    return total;
}

}  // namespace

std::vector<Group> recut(const Estimator& estimator, std::vector<Group> groups) {
    const Counts in_frame(estimator.graph, groups);
    std::vector<Group> result;
    for (auto first = groups.begin(); first != groups.end();) {
        const auto end =
            std::find_if_not(first, groups.end(), [&](const Group& group) { return is_heavy(estimator, group); });
        if (end == first) {
            result.push_back(std::move(*first++));
            continue;
        }
        const std::span<const Group> old(first, end);
        const std::vector<Group> anew = Stretch(estimator, old, in_frame).cheapest();
        std::ranges::copy(!anew.empty() && total_of(anew) < total_of(old) ? std::span(anew) : old,
                          std::back_inserter(result));
        first = end;
    }
    return result;
}

}  // namespace daub
