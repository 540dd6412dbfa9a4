#include "engine/filters/shared/scene_options.h"
#include "engine/filters/shared/surface_options.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/scene/shade.h"

namespace daub::filters {
namespace {

using kernels::most_occlusion_layers;

const SurfaceOptions surface;
const Option nodes = nodes_option("nodes", "The nodes that occlude, with commas; by default all that stand still");
const Option layers = integer_option("layers", 4, {1, most_occlusion_layers}, "How many of -heights are used");
const Option heights = vector_option("heights", {3.5, 7, 14, 1000}, {-1e9, 1e9},
                                     "The top of each layer, from the lowest up. Put one just above each ceiling");
const Option blurs =
    vector_option("blurs", {0.45, 0.8, 1.4, 2.5}, {0, 1e6}, "How far each layer bleeds sideways, in the world's units");
const Option reach = number_option("reach", 2.2, {1e-6, 1e9}, "The height of cover that occludes fully");
const Option amount = number_option("amount", 0.85, {0, 1}, "How dark full occlusion is");
const Option resolution = integer_option("resolution", 1024, {16, 8192}, "The side of the view from above, in texels");

/// The layers, and all that they were made from.
struct Maps {
    std::vector<float> recipe;
    std::vector<Kept> layers;
};

std::vector<int> contributors(const Pass& pass, const SceneMesh& mesh) {
    if (const auto* names = pass.parsed<std::vector<std::string>>(nodes)) return mesh.select(*names);
    std::vector<int> still(mesh.nodes.size());
    std::ranges::transform(mesh.nodes, still.begin(), [](const SceneNode& node) { return node.moves ? 0 : 1; });
    return still;
}

std::vector<float> recipe_of(const Pass& pass, const ScenePose& pose, const std::vector<int>& chosen) {
    std::vector<float> recipe{pass.number(layers), pass.number(resolution),
                              static_cast<float>(pass.moment.side->up[2])};
    for (int layer = 0; layer < most_occlusion_layers; ++layer)
        recipe.insert(recipe.end(),
                      {static_cast<float>(pass.value(heights)[layer]), static_cast<float>(pass.value(blurs)[layer])});
    for (std::size_t node = 0; node < chosen.size(); ++node) {
        for (int bone = 0; chosen[node] != 0 && bone < pose.mesh->nodes[node].bone_count; ++bone) {
            const auto& [linear, shift] = pose.bones[pose.mesh->nodes[node].first_bone + bone];
            for (const kernels::Float3 row : {linear.x, linear.y, linear.z, shift})
                recipe.insert(recipe.end(), {row.x, row.y, row.z});
        }
    }
    return recipe;
}

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const SceneFrame& scene = scene_for(pass, "worldOcclusion");
    const std::vector<int> chosen = contributors(pass, *scene.pose().mesh);
    const Bounds bounds = scene.pose().mesh->bounds(scene.pose().bones, chosen);
    if (bounds.is_empty()) return pass.finish(Image{fill(graph, pass.size, 1)});

    const kernels::Float3 up = narrow(pass.moment.side->up);
    const kernels::Matrix3 axes = facing(up * -1.f, up, 0);
    const kernels::Float3 extent = axes * (bounds.high - bounds.low);
    const float width = 1.2f * std::max({kernels::abs(extent.x), kernels::abs(extent.y), 1e-3f});
    const kernels::Projection projection = parallel(axes, bounds.middle(), width, pass.integer(resolution));
    const Size half = divided(pass.size, 2);
    const auto halved = [&](const Option& option) {
        return resample(graph, pass.image(option).color, half, Sampling::point);
    };
    const SurfaceOptions::Textures surfaces{halved(surface.depth), as_color(graph, halved(surface.normal)),
                                            lens_of(pass.moment.side->camera, half)};
    kernels::ApplyWorldOcclusion kernel{.out = graph.write(half, 1),
                                        .gbuffer = surfaces.bind(graph),
                                        .projection = projection,
                                        .reach = pass.number(reach),
                                        .lift = 0.5f * static_cast<float>(pass.value(blurs)[0]),
                                        .amount = pass.number(amount)};

    Maps& maps = pass.cache<Maps>();
    if (std::vector<float> recipe = recipe_of(pass, scene.pose(), chosen); recipe != maps.recipe)
        maps = {std::move(recipe)};
    for (int layer = 0; layer < pass.integer(layers); ++layer) {
        kernel.ceilings[layer] = static_cast<float>(pass.value(heights)[layer]);
        Texture map;
        if (layer < std::ssize(maps.layers)) {
            map = graph.use(maps.layers[layer]);
        } else {
            const Texture drawn = rasterize(graph, scene.mesh(chosen), projection, kernel.ceilings[layer]);
            const Texture tops =
                graph.run(kernels::Heights{graph.read(drawn), graph.write(drawn.size, 1), dot(bounds.low, up)});
            map = blur_both(graph, tops,
                            std::min(static_cast<float>(pass.value(blurs)[layer]) * projection.size.x / width, 128.f));
            maps.layers.push_back(graph.keep(map));
        }
        kernel.layers[layer] = graph.read(map, Rows::anywhere());
    }
    const Texture small = graph.run(kernel);
    pass.finish(Image{graph.run(kernels::EnlargeByDepth{graph.write(pass.size, 1), graph.read(small, Rows::anywhere()),
                                                        graph.read(surfaces.depth, Rows::anywhere()),
                                                        graph.read(pass.data(surface.depth))})});
}

}  // namespace

Filter world_occlusion_filter() {
    return {.name = "worldOcclusion",
            .summary =
                "Makes a mask that is 1 under the open sky, and less under and beside what the scene shows from above",
            .example = "worldOcclusion source shade -heights 3,6,12,1000",
            .options = {surface.depth, surface.normal, nodes, layers, heights, blurs, reach, amount, resolution},
            .generator = true,
            .uses_camera = true,
            .needs_scene = true,
            .record = record};
}

}  // namespace daub::filters
