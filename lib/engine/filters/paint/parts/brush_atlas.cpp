#include "engine/filters/paint/parts/brush_atlas.h"

#include <algorithm>

#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/gbuffer/matte.h"
#include "kernels/strokes/brushes.h"

namespace daub {

namespace {

constexpr Size built_in_size{384, 128};
/// Pixels. Any less, and the marks shimmer as they move.
constexpr float softness = 0.95f;

Texture fit(Graph& graph, Texture marks, int count, kernels::Float2 half_size) {
    // Texels a pixel: enough that the nearest will do for a bilinear read, and few enough to stay in the cache. Along
    // the bristles there is little to resolve.
    const float across = std::min(std::sqrt(64 / half_size.y), 5.f);
    const kernels::Float2 density{0.5f * across, across};
    const auto texels = [](float pixels) { return std::clamp(static_cast<int>(2 * pixels), 2, 2048); };
    const Size size{texels(half_size.x * density.x), std::min(texels(half_size.y * density.y), 256) * count};
    const Texture fitted = resample(graph, marks, size, Sampling::area);
    const Texture soft = blur_both(graph, fitted, softness * density.x, softness * density.y);
    const float height = 0.45f * std::min(std::sqrt(half_size.y), 0.19f * half_size.y);
    return graph.run(kernels::PackBrushes{graph.read(soft, Rows::within(1)), graph.write(size, 1), density * height});
}

/// Marks on a transparent ground may have any colour, and are often black.
Texture by_alpha_if_transparent(Graph& graph, Texture grey, Texture alpha) {
    const Texture mean = resample(graph, alpha, {1, 1}, Sampling::area);
    const Texture opaque = graph.run(
        kernels::SelectRange{graph.read(fill(graph, {1, 1}, 0)), graph.read(mean), graph.write({1, 1}, 1), 0.99f, 2});
    return fade(graph, Image{alpha}, Image{grey}, 1, resample(graph, opaque, grey.size)).color;
}

}  // namespace

std::array<Texture, kernels::most_layers> BrushAtlas::textures(Graph& graph, const Image& own, int count, int kind,
                                                               const kernels::Layers& layers) {
    // A texture that is not kept may be another in every frame.
    const Kept source = own.color ? graph.resources()[own.color.id].kept : nullptr;
    const Recipe recipe{source, count, own.color ? -1 : kind, layers.layer[0].half_size.x, layers.layer[0].half_size.y};
    std::array<Texture, kernels::most_layers> atlases;
    if (kept_[0] && recipe == recipe_ && (source || !own.color)) {
        std::ranges::transform(kept_, atlases.begin(), [&](const Kept& kept) { return graph.use(kept); });
        return atlases;
    }
    Texture marks =
        own.color ? colorize(graph, as_color(graph, own.color))
                  : graph.run(kernels::BrushMarks{graph.write({built_in_size.width, built_in_size.height * count}, 1),
                                                  static_cast<kernels::BrushMarks::Kind>(kind), count});
    if (own.alpha) marks = by_alpha_if_transparent(graph, marks, own.alpha);
    for (int layer = 0; layer < kernels::most_layers; ++layer) {
        atlases[layer] = fit(graph, marks, count, layers.layer[layer].half_size);
        kept_[layer] = graph.keep(atlases[layer]);
    }
    recipe_ = recipe;
    return atlases;
}

}  // namespace daub
