#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/snapshot.h"
#include "engine/device/graph.h"
#include "engine/ops/words.h"

namespace daub {

/// Everything that one frame hands to the next. It stays on the device.
struct TemporalState {
    std::optional<double> time;
    std::optional<Camera> camera;  ///< if it was placed in a world
    std::map<std::string, Kept> items;
};

/// The snapshot is filled when the graph is complete.
Snapshot download_state(Graph& graph, const TemporalState& state);
TemporalState upload_state(Graph& graph, const Snapshot& snapshot);

/// One owner's part of the state, during one frame. What is not remembered again is dropped. State is all zeros at the
/// start of a clip and after a scene cut, so an owner has no special case for either.
class Memory {
public:
    /// `cut` is one pixel, or nothing. Checkpoints store items under `owner/name`, so neither may change.
    Memory(Graph& graph, const TemporalState& before, TemporalState& after, std::string owner, Texture cut)
        : graph_(graph), before_(before), after_(after), owner_(std::move(owner)), cut_(cut) {}

    /// With `channels` of 0, any number will do. The values are multiplied by `keep`.
    Texture recall(std::string_view name, Size size, int channels, float keep = 1);
    /// Saves a copy where something else that is recalled tells of a cut.
    Texture recall_across_cuts(std::string_view name, Size size, int channels);
    /// A copy, which may be changed in place.
    template <class T>
    Buffer<T> recall(std::string_view name, int count) {
        const Buffer<T> copy = graph_.buffer<T>(count);
        recall_words(name, Graph::as_words(copy));
        return copy;
    }
    /// As it was left, cut or no cut. Nothing at the start.
    Texture stored(std::string_view name, Size size);

    template <class T>
    Buffer<T> stored(std::string_view name, int count) {
        const Buffer<std::uint32_t> words = stored_words(name, Graph::as_words(Buffer<T>{0, count}).count);
        return {words.id, words ? count : 0};
    }
    /// For an owner that reads what is `stored`, and so must heed it: one pixel, or nothing.
    [[nodiscard]] Texture cut() const { return cut_; }

    template <class Item>
    void remember(std::string_view name, Item item) {
        after_.items[key(name)] = graph_.keep(item);
    }

private:
    [[nodiscard]] std::string key(std::string_view name) const { return owner_ + "/" + std::string(name); }
    [[nodiscard]] Kept find(std::string_view name) const;
    Buffer<std::uint32_t> stored_words(std::string_view name, int count);
    void recall_words(std::string_view name, Buffer<std::uint32_t> copy);

    Graph& graph_;
    const TemporalState& before_;
    TemporalState& after_;
    std::string owner_;
    Texture cut_;
    Texture blank_;
};

}  // namespace daub
