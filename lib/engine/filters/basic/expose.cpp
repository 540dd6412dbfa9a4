#include "kernels/basic/expose.h"

#include "engine/filters/pass.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"

namespace daub::filters {
namespace {

const Option target = number_option("target", 0.4, {0.01, 0.99}, "The luminance to aim for");
const Option amount = number_option("amount", 0.5, {0, 1}, "How much of the way to -target each region goes");
const Option limit = number_option(
    "limit", 5, {1, 64}, "The most that shadows are multiplied or divided by, so that a fade to black stays one");
const Option meter = optional_texture_option("meter", "What to measure, if not IN. Measuring source is cheapest");
const Option reach =
    number_option("reach", 1, {0.5, 8},
                  "Widens the regions; more leaves no clouds in flat colour, but lets a flash dim more of the frame");
const Option hue = number_option("hue", 0, {0, 1}, "How far hues are kept; at 0 a brightened orange turns yellow");

// Enough samples that the level does not flicker, on few enough rows that reading them costs little.
constexpr Size sample_grid{384, 72};
constexpr Size zones{24, 18};
constexpr kernels::Float2 zone_blur{2, 2.6f};

/// The level is local: with one for the whole frame, every muzzle flash would dim the background.
Texture log_level(Graph& graph, Texture picture, float widening) {
    const Texture samples = as_color(graph, resample(graph, picture, sample_grid, Sampling::point));
    const Texture logs = graph.run(kernels::LogLuminance{graph.read(samples), graph.write(sample_grid, 1)});
    const kernels::Float2 sigma = zone_blur * widening;
    return blur_both(graph, resample(graph, logs, zones, Sampling::area), sigma.x, sigma.y);
}

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const Texture in = pass.input();
    if (pass.number(amount) == 0) {
        pass.finish(in);
        return;
    }
    const Texture level =
        log_level(graph, pass.image(meter).color ? pass.image(meter).color : pass.original().color, pass.number(reach));
    const Texture gain = graph.run(kernels::ExposureGain{graph.read(level), graph.write_like(level),
                                                         pass.number(target), pass.number(amount), pass.number(limit)});
    const Texture wide = resample(graph, gain, {pass.size.width, zones.height});
    const kernels::AxisMap rows = centers(zones.height, pass.size.height);
    if (pass.number(hue) > 0) {
        return pass.finish(graph.run(kernels::ExposeKeepingHue{graph.read(in), graph.read(wide, Rows::anywhere()),
                                                               graph.write(pass.size, 3), rows, pass.number(hue)}));
    }
    pass.finish(graph.run(
        kernels::Expose{graph.read_in_place(in), graph.read(wide, Rows::anywhere()), graph.write_like(in), rows}));
}

}  // namespace

Filter expose_filter() {
    return {.name = "expose",
            .summary =
                "Brightens dark regions and darkens bright ones, keeping black and white, so that one look suits all "
                "footage",
            .example = "expose source dest -target .45",
            .options = {target, amount, limit, meter, reach, hue},
            .only_tones = true,
            .record = record};
}

}  // namespace daub::filters
