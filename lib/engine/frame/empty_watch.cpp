#include "engine/frame/empty_watch.h"

#include <algorithm>

#include "engine/ops/resample.h"
#include "engine/ops/words.h"

namespace daub {

std::function<void()> EmptyWatch::watch(Graph& graph, const std::string& label, Texture selection) const {
    constexpr int rows = 32;
    const auto means =
        download_words(graph, resample(graph, selection, with_rows(selection.size, rows), Sampling::area));
    return [seen = seen_, label, means] {
        const std::scoped_lock recording(seen->mutex);
        seen->by_label[label] |= std::ranges::any_of(*means, [](std::uint32_t bits) { return bits != 0; });
    };
}

std::vector<std::string> EmptyWatch::empty() const {
    const std::scoped_lock lock(seen_->mutex);
    std::vector<std::string> labels;
    for (const auto& [label, was_seen] : seen_->by_label) {
        if (!was_seen) labels.push_back(label);
    }
    return labels;
}

}  // namespace daub
