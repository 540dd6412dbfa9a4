#include "engine/device/cpu/schedule.h"

#include <algorithm>
#include <bit>

namespace daub {
namespace {

constexpr int fewest_band_rows = 16;
constexpr int bands_per_thread = 8;

struct StripRead {
    int producer;
    Rows rows;
};

struct Node {
    int height = 0;
    bool makes_strips = false;
    std::vector<StripRead> reads;
};

std::vector<Node> make_nodes(const Graph& graph, const Plan& plan, const Stage& stage) {
    std::vector<Node> nodes;
    std::vector<int> producers(graph.resources().size());
    for (const int index : stage.launches) {
        const Graph::Launch& launch = graph.launches()[index];
        Node node{.height = launch.grid.height};
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            if (!plan.is_strip[binding.resource]) continue;
            if (binding.writes) {
                producers[binding.resource] = static_cast<int>(nodes.size());
                node.makes_strips = true;
            } else {
                node.reads.push_back({producers[binding.resource], binding.rows});
            }
        }
        nodes.push_back(std::move(node));
    }
    return nodes;
}

/// Walks down the frame as one thread would, making each strip row when it is first needed.
class Walk {
public:
    explicit Walk(std::vector<Node> nodes)
        : nodes_(std::move(nodes)), newest_(nodes_.size(), -1), spans_(nodes_.size(), 1) {
        for (const Node& node : nodes_) {
            positions_.emplace_back(node.height, -1);
            if (!node.makes_strips) steps_ = std::max(steps_, node.height);
        }
    }

    Schedule run(int threads) {
        const int band_count = threads == 1 ? 1 : std::clamp(steps_ / fewest_band_rows, 1, threads * bands_per_thread);
        std::vector<int> starts{0};
        for (int band = 0; band < band_count; ++band) {
            for (int step = band * steps_ / band_count; step < (band + 1) * steps_ / band_count; ++step) advance(step);
            starts.push_back(static_cast<int>(order_.size()));
        }
        Schedule schedule;
        for (int band = 0; band < band_count; ++band) {
            schedule.bands.push_back(
                {warm_up(starts[band]), {order_.begin() + starts[band], order_.begin() + starts[band + 1]}});
        }
        for (std::size_t launch = 0; launch < nodes_.size(); ++launch) {
            const int ring = static_cast<int>(std::bit_ceil(static_cast<unsigned>(spans_[launch])));
            schedule.strip_rows.push_back(nodes_[launch].makes_strips ? std::min(ring, nodes_[launch].height) : 0);
        }
        return schedule;
    }

private:
    template <class Visit>
    void for_each_input(Schedule::Row row, Visit visit) const {
        for (const StripRead& read : nodes_[row.launch].reads) {
            const int middle = read.rows.middle(row.y);
            const int last = nodes_[read.producer].height - 1;
            const int end = std::clamp(middle + read.rows.below, 0, last);
            for (int y = std::clamp(middle - read.rows.above, 0, last); y <= end; ++y)
                visit(Schedule::Row{read.producer, y});
        }
    }

    void advance(int step) {
        for (int launch = 0; launch < static_cast<int>(nodes_.size()); ++launch) {
            if (nodes_[launch].makes_strips) continue;
            const std::int64_t height = nodes_[launch].height;
            for (auto y = step * height / steps_; y < (step + 1) * height / steps_; ++y)
                make({launch, static_cast<int>(y)});
        }
    }

    /// Makes the inputs of a row, then the row. The stack is explicit because a chain may be thousands of passes deep.
    void make(Schedule::Row wanted) {
        pending_.assign(1, wanted);
        while (!pending_.empty()) {
            const Schedule::Row row = pending_.back();
            const std::size_t waiting = pending_.size();
            for_each_input(row, [&](Schedule::Row input) {
                if (positions_[input.launch][input.y] < 0) pending_.push_back(input);
            });
            std::reverse(pending_.begin() + static_cast<std::ptrdiff_t>(waiting), pending_.end());
            if (pending_.size() > waiting) continue;
            pending_.pop_back();
            if (positions_[row.launch][row.y] < 0) emit(row);
        }
    }

    void emit(Schedule::Row row) {
        const int position = static_cast<int>(order_.size());
        for_each_input(row, [&](Schedule::Row input) {
            spans_[input.launch] = std::max(spans_[input.launch], newest_[input.launch] - input.y + 1);
            last_use_[positions_[input.launch][input.y]] = position;
        });
        positions_[row.launch][row.y] = position;
        newest_[row.launch] = std::max(newest_[row.launch], row.y);
        order_.push_back(row);
        last_use_.push_back(-1);
    }

    /// Leaving rows out of a valid order overwrites nothing sooner, so the strips' sizes hold for every band.
    [[nodiscard]] std::vector<Schedule::Row> warm_up(int start) const {
        std::vector<bool> needed(start);
        std::vector<Schedule::Row> rows;
        for (int position = start - 1; position >= 0; --position) {
            if (!needed[position] && last_use_[position] < start) continue;
            rows.push_back(order_[position]);
            for_each_input(order_[position],
                           [&](Schedule::Row input) { needed[positions_[input.launch][input.y]] = true; });
        }
        std::ranges::reverse(rows);
        return rows;
    }

    std::vector<Node> nodes_;
    std::vector<int> newest_;
    std::vector<int> spans_;
    std::vector<std::vector<int>> positions_;  ///< by launch and row: its place in `order_`
    std::vector<Schedule::Row> order_;
    std::vector<int> last_use_;
    std::vector<Schedule::Row> pending_;
    int steps_ = 0;
};

/// Equal for stages that have the same schedule.
std::vector<std::int32_t> key_of(const std::vector<Node>& nodes) {
    std::vector<std::int32_t> key;
    for (const Node& node : nodes) {
        key.insert(key.end(), {node.height, node.makes_strips ? 1 : 0, static_cast<int>(node.reads.size())});
        for (const auto& [producer, rows] : node.reads) {
            key.insert(key.end(),
                       {producer, rows.above, rows.below, kernels::bits_of(rows.scale), kernels::bits_of(rows.offset)});
        }
    }
    return key;
}

}  // namespace

std::shared_ptr<const Schedule> ScheduleCache::find(const Graph& graph, const Plan& plan, const Stage& stage,
                                                    int threads) {
    // An animated radius makes a new schedule for every frame.
    constexpr std::size_t most_schedules = 512;
    if (known_.size() > most_schedules) known_.clear();
    std::vector<Node> nodes = make_nodes(graph, plan, stage);
    std::shared_ptr<const Schedule>& schedule = known_[key_of(nodes)];
    if (!schedule) schedule = std::make_shared<const Schedule>(Walk(std::move(nodes)).run(threads));
    return schedule;
}

std::vector<int> find_overwrites(const Graph& graph, const Stage& stage, const Schedule& schedule) {
    const auto& resources = graph.resources();
    std::vector<int> readers(resources.size());
    std::vector<bool> is_lone_strip(resources.size());
    std::vector<int> heirs(resources.size(), -1);
    for (std::size_t index = 0; index < stage.launches.size(); ++index) {
        const auto bindings = graph.bindings(graph.launches()[stage.launches[index]]);
        const int output = std::ranges::find_if(bindings, &Graph::Binding::writes)->resource;
        is_lone_strip[output] =
            schedule.strip_rows[index] > 0 && std::ranges::count_if(bindings, &Graph::Binding::writes) == 1;
        for (const Graph::Binding& binding : bindings) {
            if (!binding.reads) continue;
            const Graph::Resource& input = resources[binding.resource];
            const bool fits = input.size == resources[output].size && input.channels == resources[output].channels;
            // With one reader, each row is made just before that reader wants it.
            const bool is_only_reader = ++readers[binding.resource] == 1;
            const bool both_strips = is_lone_strip[binding.resource] && is_lone_strip[output];
            heirs[binding.resource] = binding.in_place && fits && is_only_reader && both_strips ? output : -1;
        }
    }
    return heirs;
}

std::size_t strip_bytes(const Graph& graph, const Stage& stage, const Schedule& schedule) {
    std::size_t bytes = 0;
    for (std::size_t index = 0; index < stage.launches.size(); ++index) {
        if (schedule.strip_rows[index] == 0) continue;
        for (const Graph::Binding& binding : graph.bindings(graph.launches()[stage.launches[index]])) {
            if (binding.writes) bytes += storage_bytes(graph.resources()[binding.resource], schedule.strip_rows[index]);
        }
    }
    return bytes;
}

}  // namespace daub
