#include "kernels/materials/skin.h"

#include "engine/filters/materials/parts/material.h"
#include "engine/filters/shared/body.h"
#include "engine/ops/stencils.h"

namespace daub::filters {
namespace {

const SelectionOptions selection;
const BodyOptions body;
const LightPairOptions lights;
const Option albedo = pass_option("albedo", false, "The base colour; IN if there is none");
const Option base = number_option("base", 1, {0, 1}, "How much of the base colour shows");
const Option tint = vector_option("tint", {1, 1, 1}, {0, 16}, "Multiplies the base colour");
const Option scatter = number_option(
    "scatter", 0.04, {0, 1e6}, "The length that stands for a millimetre of skin; 0.001 is true to life in metres");
const Option smoothing = number_option("blur", 3, {0, 256}, "Pixels over which the curvature is smoothed");
const Option specular = number_option("specular", 0.12, {0, 16}, "How bright highlights are");
const Option power = number_option("power", 28, {1, 4096}, "How tight the highlights are");

constexpr Size table_size{129, 48};

void record(Pass& pass) {
    Graph& graph = pass.graph;
    Kept& table = pass.cache<Kept>();
    const Texture integrated = table ? graph.use(table) : graph.run(kernels::IntegrateSkin{graph.write(table_size, 3)});
    table = graph.keep(integrated);
    const Texture matte = selection.read(pass);
    const SurfaceOptions::Textures surfaces = body.read(pass, matte, false);
    const Texture curvature = graph.run(
        kernels::Curvature{graph.write(pass.size, 1), surfaces.bind(graph, Rows::within(1), Rows::within(1))});
    pass.finish(graph.run(
        kernels::ShadeSkin{graph.write(pass.size, 3), surfaces.bind(graph, Near{matte}),
                           graph.read(beneath_material(pass, matte, surfaces)), graph.read(matte),
                           graph.read_near(base_color(pass, albedo), Near{matte}),
                           graph.read_near(blur_both(graph, curvature, pass.number(smoothing)), Near{matte}),
                           graph.read(integrated, Rows::anywhere()), lights.read(pass), pass.triple(tint),
                           pass.number(base), pass.number(scatter), pass.number(specular), pass.number(power)}));
}

}  // namespace

Filter skin_filter() {
    return {.name = "skin",
            .summary = "Lights the selection as skin, in which red scatters furthest around curves",
            .example = "skin source dest -ids 1 -scatter .02",
            .options = lights.with(selection, body.surface,
                                   {body.relief, albedo, base, tint, scatter, smoothing, specular, power}),
            .uses_camera = true,
            .guesses_matte = true,
            .sparing = true,
            .adds = true,
            .record = record};
}

}  // namespace daub::filters
