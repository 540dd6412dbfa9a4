#include "engine/ops/stencils.h"

#include <cmath>

#include "kernels/basic/blur.h"
#include "kernels/film/sharpen.h"

namespace daub {

namespace {

constexpr float sigmas_covered = 3;

Texture gaussian(Graph& graph, Texture texture, kernels::Float2 step, float sigma_in_steps) {
    const int radius =
        kernels::min(static_cast<int>(std::ceil(sigmas_covered * sigma_in_steps)), kernels::Blur::most_taps);
    const kernels::Float2 reach = step * static_cast<float>(radius);
    kernels::Blur kernel{graph.read(texture, rows_within(reach.y), rows_within(reach.x)), graph.write_like(texture),
                         step, kernels::fract(step.x) == 0 && kernels::fract(step.y) == 0, radius};
    float total = 0;
    for (int i = 0; i <= radius; ++i) {
        const float distance = kernels::min(static_cast<float>(i) / sigma_in_steps, 10.f);
        kernel.weights[i] = kernels::exp(-0.5f * distance * distance);
        total += kernel.weights[i] * (i == 0 ? 1.f : 2.f);
    }
    for (float& weight : kernel.weights) weight /= total;
    return graph.run(kernel);
}

}  // namespace

Rows rows_within(float pixels) { return Rows::within(static_cast<int>(std::ceil(std::abs(pixels)))); }

Texture blur(Graph& graph, Texture texture, kernels::Float2 sigma) {
    // Taps are whole pixels apart along the axis that the line follows most.
    const float major = std::abs(sigma.x) >= std::abs(sigma.y) ? sigma.x : sigma.y;
    const float wanted = std::abs(major);
    if (wanted < 1e-3f) return texture;
    const kernels::Float2 unit = sigma / major;
    const float spacing = std::ceil(wanted * sigmas_covered / kernels::Blur::most_taps);
    if (spacing == 1) return gaussian(graph, texture, unit, wanted);
    // A narrow blur first fills the gaps between the wide one's taps. Variances add.
    return gaussian(graph, blur(graph, texture, unit * spacing), unit * spacing,
                    std::sqrt(wanted * wanted - spacing * spacing) / spacing);
}

Texture blur_both(Graph& graph, Texture texture, float sigma) { return blur_both(graph, texture, sigma, sigma); }

Texture blur_both(Graph& graph, Texture texture, float across, float down) {
    return blur(graph, blur(graph, texture, {across, 0}), {0, down});
}

Texture sharpen(Graph& graph, Texture texture, float offset, float amount) {
    using kernels::tap_at;
    const kernels::Cross cross{{tap_at(-offset, 0), tap_at(offset, 0), tap_at(0, -offset), tap_at(0, offset)}};
    return graph.run(
        kernels::Sharpen{graph.read(texture, rows_within(offset)), graph.write_like(texture), cross, amount});
}

}  // namespace daub
