#include "kernels/basic/expose.h"

#include "filters/ops/channels.h"
#include "filters/ops/resample.h"
#include "filters/pass.h"

namespace daub::filters {
namespace {

const Option target = number_option("target", 0.4, {0.01, 0.99}, "The mean luminance to aim for");
const Option amount = number_option("amount", 0.5, {0, 1}, "How much of the way to go");
const Option limit = number_option(
    "limit", 5, {1, 64}, "The most that shadows are multiplied or divided by, so that a fade to black stays one");
const Option meter = optional_texture_option("meter", "What to measure, if not IN. Measuring source is cheapest");

// Enough samples that the mean does not flicker, on few enough rows that reading them costs little.
constexpr Size meter_size{240, 54};

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const Texture measured = pass.image(meter).color ? pass.image(meter).color : pass.original().color;
    const Texture level =
        mean(graph, colorize(graph, as_color(graph, resample(graph, measured, meter_size, Sampling::point))));
    const Texture gain = graph.run(kernels::ExposureGain{graph.read(level), graph.write_like(level),
                                                         pass.number(target), pass.number(amount), pass.number(limit)});
    const Texture in = pass.input();
    pass.finish(graph.run(kernels::Expose{graph.read(in), graph.read(gain, Rows::anywhere()), graph.write_like(in)}));
}

}  // namespace

Filter expose_filter() {
    return {.name = "expose",
            .summary =
                "Brightens a dark frame and darkens a bright one, keeping black and white, so that one look suits both",
            .options = {target, amount, limit, meter},
            .record = record};
}

}  // namespace daub::filters
