#include "engine/ops/fill_holes.h"

#include "engine/ops/resample.h"
#include "kernels/materials/fill.h"

namespace daub {

Texture fill_weighted(Graph& graph, Texture weighted, Texture weight, float trust) {
    const Size size = weight.size;
    Texture coarser;
    if (size.width > 1 || size.height > 1) {
        const auto halved = [&](Texture texture) { return resample(graph, texture, divided(size, 2), Sampling::area); };
        const Texture smaller = halved(weighted);
        coarser = resample(graph, fill_weighted(graph, smaller, halved(weight), 4 * std::min(trust, 4.f)), size);
    }
    // Fused from top to bottom, the pyramid would reach every row, and each thread would compute and hold all of it.
    const auto read = [&](Texture texture) { return trust > 1 ? graph.read_stored(texture) : graph.read(texture); };
    return graph.run(
        kernels::FillHoles{read(weighted), read(weight), graph.read(coarser), graph.write_like(weighted), trust});
}

Texture fill_holes(Graph& graph, Texture values, Texture known, bool is_sparse) {
    const kernels::Weigh weigh{graph.read(values), graph.read(known), graph.write_like(values)};
    return fill_weighted(graph, graph.run(weigh, is_sparse ? Near{known} : Near{}), known);
}

Texture ramp(Graph& graph, Texture texture, float scale, float bias) {
    return graph.run(kernels::Ramp{graph.read(texture), graph.write(texture.size, 1), scale, bias});
}

}  // namespace daub
