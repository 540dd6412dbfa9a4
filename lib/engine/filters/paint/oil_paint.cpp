#include "kernels/paint/oil_paint.h"

#include <array>

#include "engine/filters/pass.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"

namespace daub::filters {
namespace {

const Option normal_map =
    texture_option("normalMap", "Normals packed from 0 to 1, x to the right and y down, as brushStrokes makes them");
const Option distortion_scale =
    number_option("distortionScale", 0.01, {-1, 1},
                  "How far a normal moves the read, as a share of the width and height; more is more impressionistic");
const Option normal_scales = vector_option("normalScales", {1.5, 2.5, 1.6}, {-64, 64},
                                           "Multiplies the normals for lighting; larger x and y deepen the relief");
const Option brighten = number_option("brighten", 2, {0, 64}, "Multiplies the result");
const std::array directions{
    vector_option("lightDir1", {-0.5, -0.6, 0.62}, {-64, 64},
                  "The direction towards the key light; z points at the viewer"),
    vector_option("lightDir2", {0.7, -0.1, 0.7}, {-64, 64}, "The direction towards the fill light"),
    vector_option("lightDir3", {0, 0.3, 0.95}, {-64, 64}, "The direction towards the front light")};
const std::array colors{vector_option("lightColor1", {0.36, 0.34, 0.3}, {0, 64}, "The key light's colour"),
                        vector_option("lightColor2", {0.1, 0.115, 0.15}, {0, 64}, "The fill light's colour"),
                        vector_option("lightColor3", {0.22, 0.22, 0.22}, {0, 64}, "The front light's colour")};

void record(Pass& pass) {
    Graph& graph = pass.graph;
    kernels::Impasto impasto{.normal_scales = pass.triple(normal_scales)};
    for (int i = 0; i < 3; ++i) {
        impasto.directions[i] = kernels::normalize(pass.triple(directions[i]));
        impasto.colors[i] = pass.triple(colors[i]) * pass.number(brighten);
    }
    const kernels::Float2 reach = extent_of(pass.size) * pass.number(distortion_scale);
    const Texture in = pass.input();
    const Texture normals = pass.tiled(normal_map, 1);
    pass.finish(graph.run(kernels::OilPaint{
        graph.read(in, rows_within(kernels::abs(reach.y) + 1.5f), rows_within(kernels::abs(reach.x) + 1.5f)),
        graph.read(normals), graph.write(pass.size, 3), reach, impasto}));
}

}  // namespace

Filter oil_paint_filter() {
    return {.name = "oilPaint",
            .summary = "Drags IN by a normal map of brush strokes and lights the strokes with three lights",
            .example = "oilPaint source dest -normalMap strokes",
            .options = {normal_map, distortion_scale, normal_scales, brighten, directions[0], directions[1],
                        directions[2], colors[0], colors[1], colors[2]},
            .record = record};
}

}  // namespace daub::filters
