#include "engine/ops/crop.h"

#include "kernels/picture/crop.h"

namespace daub {

Texture crop(Graph& graph, Texture texture, const std::optional<Window>& window, Sampling sampling) {
    if (!window || !texture) return texture;
    const Texture whole = resample(graph, texture, window->whole, sampling);
    return graph.run(kernels::Crop{graph.read(whole, {.offset = static_cast<float>(window->y)}),
                                   graph.write(window->size, whole.channels), window->x, window->y});
}

}  // namespace daub
