#include "kernels/post/god_rays.h"

#include "engine/filters/pass.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"

namespace daub::filters {
namespace {

const Option depth = pass_option("depth", false, "With it only the sky shines; without it anything bright does");
const Option sun = vector_option("sun", {0.3, 0.08}, {-4, 4}, "Where the light is, as shares of the width and height");
const Option radius =
    number_option("radius", 0.8, {0.01, 16}, "How far from -sun things shine, as a share of the height");
const Option threshold = number_option("threshold", 0.5, {0, 1}, "The brightness at which things start to shine");
const Option length =
    number_option("length", 0.8, {0, 0.99}, "The share of the way to the sun over which light is gathered");
const Option color = vector_option("color", {1, 0.85, 0.6}, {0, 16}, "The rays' colour");
const Option amount = number_option("amount", 0.6, {0, 16}, "How much of the rays is added");

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const Texture in = pass.input();
    const kernels::Float2 extent = extent_of(pass.size);
    const Texture shining =
        graph.run(kernels::RaySource{graph.read(in), graph.read(pass.data(depth)), graph.write(pass.size, 1),
                                     pass.pair(sun) * extent, pass.number(radius) * extent.y, pass.number(threshold)});
    const Size small = divided(pass.size, 4);
    const kernels::Float2 place = pass.pair(sun) * extent_of(small);
    Texture rays =
        resample(graph, pass.is_element ? multiply(graph, shining, pass.presence()) : shining, small, Sampling::area);
    // Three rounds of 6 taps, each between the last one's, make 216.
    for (const float share : {1.f / 6, 1.f / 36, 1.f / 216}) {
        rays = graph.run(kernels::RadialBlur{graph.read(rays, Rows::anywhere()), graph.write_like(rays), place,
                                             kernels::pow(1 - pass.number(length), share)});
    }
    pass.finish_lit(colorize(graph, rays, pass.triple(color)), 1, pass.number(amount));
}

}  // namespace

Filter god_rays_filter() {
    return {.name = "godRays",
            .summary = "Shafts of light from a point on the screen, cut by whatever stands before it",
            .example = "godRays source dest -sun .7,.1 -amount .8",
            .options = {depth, sun, radius, threshold, length, color, amount},
            .adds = true,
            .record = record};
}

}  // namespace daub::filters
