#include "engine/frame/tape_cutter.h"

#include <algorithm>
#include <cstring>

#include "engine/device/layout.h"
#include "kernels/basic/raw_planes.h"

namespace daub {
namespace {

using Marks = std::vector<bool>;
constexpr int word_bytes = sizeof(std::uint32_t);

bool can_be_copied(const Graph::Resource& resource) {
    if (resource.kind == Graph::Kind::buffer) return value_bytes(resource) % word_bytes == 0;
    return resource.channels <= Tape::most_given_channels;
}

/// Spreads the marks to every resource that depends on a marked one.
void spread(const Graph& graph, Marks& serial) {
    const std::vector<Graph::Launch>& launches = graph.launches();
    std::vector<std::size_t> last_writer(serial.size(), 0);
    for (std::size_t index = 0; index < launches.size(); ++index) {
        for (const Graph::Binding& binding : graph.bindings(launches[index]))
            if (binding.writes) last_writer[binding.resource] = index;
    }
    const auto is_serial = [&](const Graph::Binding& binding) { return serial[binding.resource]; };
    for (bool grew = true; grew;) {
        grew = false;
        for (std::size_t index = 0; index < launches.size(); ++index) {
            if (std::ranges::none_of(graph.bindings(launches[index]), is_serial)) continue;
            for (const Graph::Binding& binding : graph.bindings(launches[index])) {
                const Graph::Resource& resource = graph.resources()[binding.resource];
                // What is given to a tape is copied as it is at the end of the frame.
                const bool can_be_given = last_writer[binding.resource] <= index && can_be_copied(resource);
                if (serial[binding.resource] || (!binding.writes && can_be_given)) continue;
                serial[binding.resource] = grew = true;
            }
        }
    }
}

/// Such a launch costs less to run again than its result to store and load.
bool only_enlarges(const Graph& graph, const Graph::Launch& launch) {
    std::size_t read = 0;
    std::vector<std::size_t> written;
    for (const Graph::Binding& binding : graph.bindings(launch)) {
        const Graph::Resource& resource = graph.resources()[binding.resource];
        if (resource.kind != Graph::Kind::texture) return false;
        binding.writes ? written.push_back(value_bytes(resource)) : void(read += value_bytes(resource));
    }
    return launch.kernel.domain != kernels::Domain::items && written.size() == 1 && read > 0 && read < written[0];
}

/// Copies what the carried items need of a graph into a tape.
class Cut {
public:
    Cut(Graph& graph, PicturePool& pool, Tape& tape, Marks serial, std::map<const Stored*, std::string> old_items)
        : graph_(graph),
          pool_(pool),
          tape_(tape),
          made_(std::move(serial)),
          old_items_(std::move(old_items)),
          places_(made_.size(), -1) {}

    void make(const std::vector<std::pair<std::string, int>>& kept) {
        Marks needed(made_.size());
        for (const auto& [name, id] : kept) needed[id] = true;
        std::vector<Graph::Launch> launches;
        for (auto launch = graph_.launches().rbegin(); launch != graph_.launches().rend(); ++launch) {
            const auto bindings = graph_.bindings(*launch);
            const auto output =
                std::ranges::find_if(bindings, [&](const Graph::Binding& b) { return b.writes && needed[b.resource]; });
            if (output == bindings.end() || !(made_[output->resource] || only_enlarges(graph_, *launch))) continue;
            made_[output->resource] = true;
            for (const Graph::Binding& binding : bindings) needed[binding.resource] = true;
            launches.push_back(*launch);
        }
        std::ranges::reverse(launches);
        for (const Graph::Launch& launch : launches) copy(launch);
        for (const auto& [name, id] : kept) tape_.kept.emplace_back(name, place_of(id));
    }

private:
    void copy(const Graph::Launch& launch) {
        const auto bindings = graph_.bindings(launch);
        Tape::Launch copied{
            .kernel = launch.kernel.name,
            .domain = launch.kernel.domain,
            .grid = launch.grid,
            .layers = launch.layers,
            .bindings = {bindings.begin(), bindings.end()},
            .bytes = {reinterpret_cast<const char*>(graph_.kernel_of(launch).data()), launch.byte_count}};
        for (Graph::Binding& binding : copied.bindings) binding.resource = place_of(binding.resource);
        tape_.launches.push_back(std::move(copied));
    }

    int place_of(int id) {
        if (places_[id] >= 0) return places_[id];
        const Graph::Resource resource = graph_.resources()[id];
        // Nobody waits for what a tape would tell the host: the frame's own piece hears it.
        const Graph::Kind kind = resource.kind == Graph::Kind::host_output ? Graph::Kind::buffer : resource.kind;
        Tape::Resource copied{kind, resource.size, resource.channels, resource.element_bytes};
        if (const auto old = old_items_.find(resource.kept.get()); old != old_items_.end()) {
            copied.state = old->second;
        } else if (!made_[id]) {
            give(id, resource, copied);
        }
        tape_.resources.push_back(std::move(copied));
        return places_[id] = static_cast<int>(tape_.resources.size()) - 1;
    }

    void give(int id, const Graph::Resource& resource, Tape::Resource& copied) {
        if (resource.kind == Graph::Kind::texture) {
            for (int channel = 0; channel < resource.channels; ++channel) {
                const Blob& blob = copied.given.emplace_back(pool_, copied.plane_bytes());
                graph_.run(kernels::StoreRawPlane{graph_.read(Texture{id, resource.size, resource.channels}),
                                                  graph_.write(blob.as_floats(resource.size), 0), channel});
            }
            return;
        }
        copied.kind = Graph::Kind::host_input;
        if (copied.plane_bytes() == 0) return;
        const Blob& blob = copied.given.emplace_back(pool_, copied.plane_bytes());
        if (resource.kind == Graph::Kind::host_input) {
            const std::size_t row_bytes = blob.size() / resource.size.height;
            for (int y = 0; y < resource.size.height; ++y)
                std::memcpy(blob.data() + y * row_bytes, resource.host.data + y * resource.host.stride, row_bytes);
            return;
        }
        const int words = static_cast<int>(blob.size() / word_bytes);
        const int host = graph_.add_host(Graph::Kind::host_output, blob.data(), words, word_bytes, blob.owner());
        copy_words(graph_, {id, words}, {host, words});
    }

    Graph& graph_;
    PicturePool& pool_;
    Tape& tape_;
    Marks made_;  ///< by resource: the tape makes it, or the state holds it
    std::map<const Stored*, std::string> old_items_;
    std::vector<int> places_;  ///< by resource: its number in the tape
};

}  // namespace

void TapeCutter::follow(Graph& graph, const Items& before, const Items& after, Tape* tape) {
    std::map<const Stored*, std::string> old_items;
    for (const auto& [name, kept] : before) {
        if (carried_.contains(name)) old_items.emplace(kept.get(), name);
    }
    Marks serial(graph.resources().size());
    std::map<const Stored*, int> ids;
    for (std::size_t id = 0; id < serial.size(); ++id) {
        const Stored* stored = graph.resources()[id].kept.get();
        serial[id] = old_items.contains(stored);
        ids.emplace(stored, id);
    }
    spread(graph, serial);

    // The first frame had no state to read, so nothing shows which of its items would have depended on some.
    const bool is_first = !std::exchange(has_begun_, true);
    std::vector<std::pair<std::string, int>> kept;
    carried_.clear();
    for (const auto& [name, item] : after) {
        const int id = ids.at(item.get());
        if (!is_first && !serial[id]) continue;
        carried_.insert(name);
        kept.emplace_back(name, id);
    }
    if (tape != nullptr) Cut(graph, pool_, *tape, std::move(serial), std::move(old_items)).make(kept);
}

}  // namespace daub
