#include "kernels/film/vignette.h"

#include "filters/pass.h"

namespace daub::filters {
namespace {

const Option amount = number_option("amount", 0.5, {0, 1}, "The share of light lost where the fall-off ends");
const Option radius = number_option(
    "radius", 0.4, {0, 2},
    "Where it starts; distance is 0 in the middle and 1 in the corners, on an ellipse of the frame's shape");
const Option softness = number_option("softness", 0.6, {0.001, 2}, "How much farther it ends");

void record(Pass& pass) {
    const Texture in = pass.input();
    pass.finish(pass.graph.run(kernels::Vignette{pass.graph.read(in), pass.graph.write_like(in), pass.number(amount),
                                                 pass.number(radius), pass.number(radius) + pass.number(softness)}));
}

}  // namespace

Filter vignette_filter() {
    return {.name = "vignette",
            .summary = "Darkens the corners: in x (1 - amount x smoothstep(radius, radius + softness, distance))",
            .options = {amount, radius, softness},
            .record = record};
}

}  // namespace daub::filters
