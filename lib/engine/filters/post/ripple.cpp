#include "kernels/post/ripple.h"

#include "engine/filters/pass.h"
#include "engine/ops/resample.h"

namespace daub::filters {
namespace {

const Option center =
    vector_option("center", {0.5, 0.5}, {-16, 16}, "The ring's centre, as shares of the width and height");
const Option radius = number_option("radius", 0.25, {0, 64}, "The ring's radius, as a share of the height");
const Option width = number_option("width", 0.08, {0.001, 16}, "Half the ring's thickness, as a share of the height");
const Option amplitude = number_option("amplitude", 1, {-16, 16}, "The largest offset that the ring adds");

void record(Pass& pass) {
    const Texture in = pass.input();
    const kernels::Float2 extent = extent_of(pass.size);
    pass.finish(pass.graph.run(kernels::Ripple{pass.graph.read(in), pass.graph.write(pass.size, 2),
                                               pass.pair(center) * extent, pass.number(radius) * extent.y,
                                               pass.number(width) * extent.y, pass.number(amplitude)}));
}

}  // namespace

Filter ripple_filter() {
    return {.name = "ripple",
            .summary = "Adds a shock wave to IN's distortion vectors, for distort -center 0",
            .example = "ripple shifts shifts -radius $time/2",
            .options = {center, radius, width, amplitude},
            .record = record};
}

}  // namespace daub::filters
