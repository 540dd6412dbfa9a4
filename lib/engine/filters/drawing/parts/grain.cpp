#include "engine/filters/drawing/parts/grain.h"

#include <algorithm>
#include <cmath>

#include "engine/ops/channels.h"
#include "engine/ops/stencils.h"
#include "kernels/drawing/tensor.h"

namespace daub {

Option tensor_option() {
    return optional_texture_option(
        "tensor", "The directions to follow, from structureTensor, at any size; by default the picture's own");
}

Texture structure_tensor(Graph& graph, Texture picture, float sigma) {
    const Texture products =
        graph.run(kernels::SlopeProducts{graph.read(picture, Rows::within(1)), graph.write(picture.size, 3)});
    return blur_both(graph, products, sigma);
}

Texture tensor_for(Pass& pass, const Option& tensor, Texture picture) {
    constexpr float usual_sigma = 2;
    const Texture given = pass.image(tensor).color;
    if (!given) return structure_tensor(pass.graph, picture, usual_sigma);
    return as_color(pass.graph, resample(pass.graph, given, picture.size));
}

Texture grain_directions(Graph& graph, Texture tensor) {
    return graph.run(kernels::GrainDirections{graph.read(tensor), graph.write(tensor.size, 2)});
}

kernels::LineTaps gaussian_taps(float sigma, int count, float step) {
    kernels::LineTaps taps{.count = count, .step = step};
    float total = 0;
    for (int i = 0; i <= count; ++i) {
        taps.weights[i] = kernels::exp(-0.5f * kernels::square(static_cast<float>(i) * step / sigma));
        total += taps.weights[i] * (i == 0 ? 1.f : 2.f);
    }
    for (float& weight : taps.weights) weight /= total;
    return taps;
}

Texture blur_along_grain(Graph& graph, Texture texture, Texture directions, float sigma) {
    // A bilinear tap covers two pixels, so longer steps would skip some.
    constexpr float usual_step = 2;
    const float reach = 2 * sigma;
    const int count = std::clamp(static_cast<int>(std::ceil(reach / usual_step)), 1, kernels::LineTaps::most);
    const Rows rows = rows_within(reach + 1.5f);
    return graph.run(kernels::FilterAlongGrain{graph.read(texture, rows), graph.read(directions, rows),
                                               graph.write_like(texture),
                                               gaussian_taps(sigma, count, reach / static_cast<float>(count))});
}

}  // namespace daub
