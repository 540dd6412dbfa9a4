#include "kernels/materials/fur.h"

#include <cmath>
#include <utility>

#include "engine/filters/materials/parts/hair_reach.h"
#include "engine/filters/materials/parts/material.h"
#include "engine/filters/shared/body.h"
#include "engine/frame/movement.h"
#include "engine/frame/scene_frame.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/scene/shells.h"

namespace daub::filters {
namespace {

const SelectionOptions selection;
const BodyOptions body;
const LightPairOptions lights;
const Option motion = pass_option("motion", true, "Keeps the hairs in place, and swings them");
const Option hair_length = number_option("length", 0.11, {1e-6, 1e6}, "The hairs' length, in the world's units");
const Option density = number_option("density", 60, {1e-6, 1e6}, "Hairs side by side in a unit of length");
const Option shells = integer_option("shells", 24, {1, 128}, "More make long hairs smoother");
const Option growth = optional_texture_option("growth",
                                              "Its first channel multiplies the length; where it is 0 the skin is "
                                              "bare. On the meshes of a --scene it lies in UV space");
const Option comb = vector_option("comb", {0, 0, 0}, {-16, 16}, "Where the tips lean, in the world, in lengths");
const Option gravity = number_option("gravity", 0.45, {-16, 16}, "How far the hairs droop");
const Option wind =
    vector_option("wind", {0.25, 0, 0}, {-16, 16}, "A direction in the world that the hairs are blown in, in gusts");
const Option inertia = number_option("inertia", 0.2, {0, 100}, "How far the hairs trail at a speed of 1");
const Option tint = vector_option("tint", {1, 1, 1}, {0, 16}, "Multiplies the hairs' colour, which is IN's");
const Option sheen = number_option("sheen", 0.35, {0, 16}, "How much the hairs shine");
const Option seed = seed_option();

kernels::Coat read_coat(const Pass& pass, const kernels::Lens& lens) {
    constexpr double gusts_a_second = 1.7;
    return {.lights = lights.read(pass),
            .tint = pass.triple(tint),
            .comb = lens.to_view * (pass.triple(comb) - narrow(pass.moment.side->up) * pass.number(gravity)),
            .wind = lens.to_view * pass.triple(wind),
            .length = pass.number(hair_length),
            .density = pass.number(density),
            .inertia = pass.number(inertia),
            .sheen = pass.number(sheen),
            .gust = static_cast<float>(std::fmod(pass.moment.time * gusts_a_second, 4096)),
            .shells = pass.integer(shells),
            .seed = pass.seed(seed)};
}

/// Those that are selected, if the selection is made of the scene's.
std::vector<int> selected_nodes(const Pass& pass) {
    const SceneFrame* scene = pass.moment.scene;
    if (scene == nullptr) return {};
    if (const auto* ids = pass.parsed<std::vector<float>>(selection.ids))
        return pass.image(selection.id).color == scene->ids() ? scene->nodes_with(*ids) : std::vector<int>{};
    return pass.image(selection.matte).color == scene->matte ? scene->matte_nodes() : std::vector<int>{};
}

void grow_on_meshes(Pass& pass, const std::vector<int>& nodes) {
    Graph& graph = pass.graph;
    const SceneFrame& scene = *pass.moment.scene;
    const SurfaceOptions::Textures surfaces = body.read(pass, selection.read(pass), false);
    const kernels::Coat coat = read_coat(pass, surfaces.lens);
    const Bounds bounds = scene.pose().mesh->bounds(scene.pose().bones, nodes);
    if (!bounds.is_empty() && coat.length * surfaces.lens.focal.y < length(bounds.middle() - surfaces.lens.position))
        pass.moment.notify(
            "the fur is under a pixel long; raise its length, which is in the scene's units, or give --scene-scale");
    const DeviceMesh skin = scene.mesh(nodes);
    Texture picture = pass.input();
    // The outermost pixels are mixed with the background.
    const Texture color = fill_holes(graph, picture, ramp(graph, blur_both(graph, selection.read(pass), 0.7f), 10, -8));
    Texture cover;
    for (int index = 0; index <= coat.shells; ++index) {
        const float share = static_cast<float>(index) / static_cast<float>(coat.shells + 1);
        const DeviceMesh shell{skin.triangles, graph.buffer<kernels::Posed>(skin.posed.count), skin.chosen};
        graph.run(kernels::LiftShell{graph.read(skin.posed), graph.write(shell.posed), coat, surfaces.lens, share,
                                     scene.pose().frame_rate},
                  shell.posed.count);
        const Texture below = std::exchange(cover, pass.cover_texture());
        picture = graph.run(kernels::DrawMeshShell{
            graph.write(pass.size, 3), graph.read(picture), graph.read(scene.draw(shell, pass.size)),
            graph.read(surfaces.depth), graph.read(color, Rows::anywhere()),
            graph.read(pass.image(growth).color, Rows::anywhere()), graph.read(shell.triangles),
            graph.read(scene.vertices()), graph.read(shell.posed), coat, surfaces.lens, share, graph.read(below),
            graph.write(cover)});
    }
    pass.finish_painted(picture, cover);
}

void record(Pass& pass) {
    if (const std::vector<int> nodes = selected_nodes(pass); !nodes.empty()) return grow_on_meshes(pass, nodes);
    Graph& graph = pass.graph;
    const Texture matte = selection.read(pass);
    const SurfaceOptions::Textures surfaces = body.read(pass, matte, true);
    const kernels::Coat coat = read_coat(pass, surfaces.lens);
    const Anchors anchors = follow_surfaces(pass, surfaces, matte, motion);
    const Texture picture = pass.input();
    const Texture lengths = pass.texture(growth);
    const Texture height = graph.texture(pass.size, 1);
    const Texture color = graph.texture(pass.size, 3);
    const Texture rise = graph.texture(pass.size, 2);
    const Texture bend = graph.texture(pass.size, 2);
    graph.run(kernels::GrowHair{graph.write(height), graph.write(color), graph.write(rise), graph.write(bend),
                                surfaces.bind(graph), graph.read(picture), graph.read(anchors.solid),
                                graph.read(lengths), graph.read(anchors.places), graph.read(anchors.lag), coat},
              Near{matte});
    const HairReach reach = find_hair_reach(graph, anchors.solid, rise, bend);
    const auto spread = [&](Texture texture, Near wanted) {
        return graph.read_near(fill_weighted(graph, texture, anchors.solid), wanted, Rows::anywhere());
    };
    const Texture few = resample(graph, anchors.solid, with_rows(pass.size, 24), Sampling::area);
    const Texture cover = pass.cover_texture();
    const kernels::DrawShells kernel{
        .out = graph.write(pass.size, 3),
        .in = graph.read(picture),
        .depth = graph.read(surfaces.depth),
        .height = graph.read(height, Rows::anywhere()),
        .color = spread(color, {matte, 2}),
        .rise = spread(rise, reach.near_roots()),
        .bend = spread(bend, reach.near_roots()),
        .skin_depth = graph.read_near(fill_holes(graph, surfaces.depth, anchors.solid, true), reach.near_hairs()),
        .growth = graph.read(lengths),
        .nearby = graph.read_near(resample(graph, blur_both(graph, few, 1), pass.size), reach.near_hairs()),
        .reached = graph.read(reach.hairs, Rows::anywhere()),
        .coat = coat,
        .cover_out = graph.write(cover)};
    pass.finish_painted(graph.run(kernel), cover);
}

}  // namespace

Filter fur_filter() {
    return {.name = "fur",
            .summary = "Grows fur on the selection, as concentric shells",
            .example = "fur source dest -length .2 -tint 1,.8,.6",
            .options = lights.with(selection, body.surface,
                                   {body.relief, motion, hair_length, density, shells, growth, comb, gravity, wind,
                                    inertia, tint, sheen, seed}),
            .uses_camera = true,
            .remembers = true,
            .guesses_matte = true,
            .sparing = true,
            .adds = true,
            .record = record};
}

}  // namespace daub::filters
