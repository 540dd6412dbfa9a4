#pragma once
// Moving values bit for bit, as 32-bit words.

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/device/graph.h"

namespace daub {

/// Writes zeros instead if there is no `from`, or if the one pixel of `cut` is set.
void copy_words(Graph& graph, Buffer<std::uint32_t> from, Buffer<std::uint32_t> to, Texture cut = {});

Buffer<std::uint32_t> zero_words(Graph& graph, int count);

/// The bits of a texture, filled in when the graph is complete.
std::shared_ptr<std::vector<std::uint32_t>> download_words(Graph& graph, Texture texture);

/// Words of `kept`, which go up from `data` the first time and then stay on the device.
Buffer<std::uint32_t> keep_uploaded(Graph& graph, Kept& kept, const void* data, int words);

/// The view of such a buffer has no useful width.
template <class T>
Buffer<T> keep_uploaded(Graph& graph, Kept& kept, const std::vector<T>& items) {
    const int count = static_cast<int>(items.size());
    return {keep_uploaded(graph, kept, items.data(), Graph::as_words(Buffer<T>{0, count}).count).id, count};
}

}  // namespace daub
