#include "engine/frame/tape_player.h"

#include "kernels/basic/raw_planes.h"

namespace daub {

TapePlayer::TapePlayer(std::shared_ptr<Device> device)
    : device_(std::move(device)), queue_(device_->open_queue(false)), graph_(device_->is_wide()) {}

void TapePlayer::submit() {
    queue_->submit(graph_)();
    queue_->clear(graph_);
}

void TapePlayer::load(const Snapshot& snapshot) {
    graph_.clear();
    state_ = upload_state(graph_, snapshot);
    submit();
}

Snapshot TapePlayer::save() {
    Snapshot snapshot = download_state(graph_, state_);
    submit();
    return snapshot;
}

int TapePlayer::add(const Tape::Resource& resource) {
    Graph::Resource added{resource.kind, resource.size, resource.channels, resource.element_bytes};
    if (!resource.state.empty()) {
        const auto item = state_.items.find(resource.state);
        if (item == state_.items.end()) fail(Fault::input, "the state has no item '{}'", resource.state);
        const Stored& stored = *item->second;
        const bool fits = resource.kind == Graph::Kind::texture
                              ? stored.size == resource.size && stored.channels == resource.channels
                              : std::size_t{1} * stored.size.width * stored.element_bytes == resource.plane_bytes();
        if (!fits) fail(Fault::input, "the state's item '{}' has another shape", resource.state);
        added.kept = item->second;
    }
    if (resource.given.empty()) return graph_.add(added);
    if (resource.kind == Graph::Kind::host_input) {
        const Blob& blob = resource.given.front();
        added.host = {blob.data(), std::ptrdiff_t{resource.size.width} * resource.element_bytes};
        graph_.hold(blob.owner());
        return graph_.add(added);
    }
    kernels::LoadRawPlanes load{.out = graph_.write(resource.size, resource.channels)};
    for (int channel = 0; channel < resource.channels; ++channel)
        load.planes[channel] = graph_.read(resource.given[channel].as_floats(resource.size), 0);
    return graph_.run(load).id;
}

void TapePlayer::play(const Tape& tape) {
    graph_.clear();
    std::vector<int> ids;
    ids.reserve(tape.resources.size());
    for (const Tape::Resource& resource : tape.resources) ids.push_back(add(resource));
    graph_.allow_repeats();
    for (const Tape::Launch& launch : tape.launches) {
        const auto entry = kernels_.find(launch.kernel);
        if (entry == kernels_.end()) fail(Fault::input, "this daub has no kernel '{}'", launch.kernel);
        std::vector<Graph::Binding> bindings = launch.bindings;
        for (Graph::Binding& binding : bindings) binding.resource = ids[binding.resource];
        graph_.append({.kernel = {entry->second->name, launch.domain}, .grid = launch.grid, .layers = launch.layers},
                      bindings, std::as_bytes(std::span(launch.bytes)));
    }
    state_.items.clear();
    for (const auto& [name, place] : tape.kept) state_.items[name] = graph_.keep_resource(ids[place]);
    submit();
}

}  // namespace daub
