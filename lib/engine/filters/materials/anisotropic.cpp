#include "kernels/materials/anisotropic.h"

#include "engine/filters/materials/parts/material.h"
#include "engine/filters/shared/body.h"
#include "engine/frame/surfaces.h"

namespace daub::filters {
namespace {

const SelectionOptions selection;
const BodyOptions body;
const LightPairOptions lights;
const Option motion = pass_option("motion", true, "Keeps the grain in place");
const Option albedo = pass_option("albedo", false, "The base colour; IN if there is none");
const Option base = number_option("base", 0.25, {0, 1}, "How much of the base colour shows");
const Option tint = vector_option("tint", {0.42, 0.43, 0.45}, {0, 16}, "Multiplies the diffuse light");
const Option highlight = vector_option("highlight", {1.3, 1.3, 1.3}, {0, 64}, "Multiplies the specular light");
const Option power = number_option("power", 36, {1, 4096}, "How tight the highlight is");
const Option grain =
    choice_option("grain", {"straight", "swirled"}, "Whether the grain runs along -direction or in circles");
const Option direction = vector_option("direction", {1, 0, 0}, {-1e6, 1e6}, "The grain's direction in the world");
const Option swirl = number_option("swirl", 0.4, {1e-4, 1e6}, "The size of the circles, in the world's units");
const Option grain_map =
    optional_texture_option("grainMap", "Directions on the screen instead: red is x and green is y (down), around 0.5");
const Option lines = number_option("lines", 70, {0, 1e6}, "Brush lines in a unit of length");
const Option scratches = number_option("scratches", 0.3, {0, 1}, "How clearly the brush lines show");
const Option reflection =
    number_option("reflection", 0.85, {0, 1}, "How far the ambient light is a mirrored sky and ground");
const Option seed = seed_option();

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const Texture matte = selection.read(pass);
    const SurfaceOptions::Textures surfaces = body.read(pass, matte, true);
    pass.finish(
        graph.run(kernels::Anisotropic{.out = graph.write(pass.size, 3),
                                       .gbuffer = surfaces.bind(graph, Near{matte}),
                                       .in = graph.read(beneath_material(pass, matte, surfaces)),
                                       .matte = graph.read(matte),
                                       .base = graph.read_near(base_color(pass, albedo), Near{matte}),
                                       .anchors = graph.read(follow_surfaces(pass, surfaces, matte, motion).places),
                                       .grain_map = graph.read_near(pass.texture(grain_map), Near{matte}),
                                       .lights = lights.read(pass),
                                       .direction = normalize(pass.triple(direction)),
                                       .up = surfaces.lens.to_view * narrow(pass.moment.side->up),
                                       .tint = pass.triple(tint),
                                       .highlight = pass.triple(highlight),
                                       .base_share = pass.number(base),
                                       .power = pass.number(power),
                                       .swirls = pass.choice(grain) == "swirled" ? 1 / pass.number(swirl) : 0,
                                       .lines = pass.number(lines),
                                       .scratches = pass.number(scratches),
                                       .reflection = pass.number(reflection),
                                       .seed = pass.seed(seed)}));
}

}  // namespace

Filter anisotropic_filter() {
    return {.name = "anisotropic",
            .summary = "Lights the selection as brushed metal or satin",
            .example = "anisotropic source dest -tint .8,.6,.25 -grain swirled",
            .options = lights.with(selection, body.surface,
                                   {body.relief, motion, albedo, base, tint, highlight, power, grain, direction, swirl,
                                    grain_map, lines, scratches, reflection, seed}),
            .uses_camera = true,
            .remembers = true,
            .guesses_matte = true,
            .sparing = true,
            .adds = true,
            .record = record};
}

}  // namespace daub::filters
