#include "engine/ops/words.h"

#include <cstring>

#include "kernels/basic/state.h"

namespace daub {

void copy_words(Graph& graph, Buffer<std::uint32_t> from, Buffer<std::uint32_t> to, Texture cut) {
    graph.run(kernels::CopyWords{graph.read(from), graph.read(cut, Rows::anywhere()), graph.write(to)}, to.count);
}

Buffer<std::uint32_t> zero_words(Graph& graph, int count) {
    const auto words = graph.buffer<std::uint32_t>(count);
    copy_words(graph, {}, words);
    return words;
}

std::shared_ptr<std::vector<std::uint32_t>> download_words(Graph& graph, Texture texture) {
    const int count = texture.size.width * texture.size.height * texture.channels;
    auto words = std::make_shared<std::vector<std::uint32_t>>(count);
    graph.run(kernels::TextureToWords{graph.read(texture), graph.write(graph.download(words))}, count);
    return words;
}

Buffer<std::uint32_t> keep_uploaded(Graph& graph, Kept& kept, const void* data, int words) {
    if (kept) return graph.use_words(kept);
    auto copy = std::make_shared<std::vector<std::uint32_t>>(words);
    std::memcpy(copy->data(), data, copy->size() * sizeof(std::uint32_t));
    const auto stored = graph.buffer<std::uint32_t>(words);
    copy_words(graph, graph.upload<std::uint32_t>(copy), stored);
    kept = graph.keep(stored);
    return stored;
}

}  // namespace daub
