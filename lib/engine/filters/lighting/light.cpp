#include "kernels/lighting/light.h"

#include "engine/filters/lighting/parts/clusters.h"
#include "engine/filters/lighting/parts/light_rig.h"
#include "engine/filters/shared/surface_options.h"
#include "engine/ops/channels.h"
#include "engine/picture/unpack.h"

namespace daub::filters {
namespace {

const SurfaceOptions surface;
const RigOptions rig;
const Option model = choice_option("model", {"lambert", "orenNayar", "fakey"},
                                   "The model of diffuse light; fakey is Space Marine's cheap stand-in for Oren-Nayar");
const Option roughness_map = [] {
    Option option = optional_texture_option("roughnessMap", "Each pixel's roughness, from 0 to 1");
    option.default_texture = "roughness?";
    return option;
}();
const Option roughness = number_option("roughness", 0.4, {0, 1}, "The roughness where there is no -roughnessMap");
const Option gloss = pass_option("gloss", false, "Each pixel's specular power");
const Option power = number_option("power", 32, {1, 4096}, "The specular power where there is no -gloss");
const Option packing = choice_option(
    "packing", {"none", "space-marine"},
    "With space-marine, -gloss is a byte: 7 bits of power, and a top bit for a roughness of sqrt(2 / (power + 2))");
const Option contact = number_option("contact", 0, {0, 1e6}, "How far contact shadows reach, in the world's units");
const Option steps = integer_option("steps", 32, {1, 256}, "The samples along each contact shadow's ray");
const Option shadow = optional_texture_option("shadow", "Multiplies the first directional light");
const Option culling = choice_option("culling", {"planes", "spheres", "none"},
                                     "How lights are tested against clusters; the result is the same");
const Option heat = number_option("heat", 0, {0, 4096},
                                  "Above 0, shows how many lights each cluster has instead, with this many as white");

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const SurfaceOptions::Textures surfaces = surface.read(pass);
    const auto lights = std::make_shared<std::vector<kernels::Light>>(rig.read(pass));
    if (lights->empty()) lights->emplace_back();
    const auto test = static_cast<kernels::Culling>(pass.integer(culling));
    const kernels::ClusterGrid grid = plan_clusters(*lights, surfaces.lens, pass.size, test);
    const auto list = graph.upload<kernels::Light>(lights);
    const auto masks = graph.buffer<std::uint32_t>(grid.first_word(0, grid.rows, 0));
    graph.run(kernels::CullLights{graph.read(list), graph.write(masks), grid, surfaces.lens, test},
              grid.columns * grid.rows * grid.words);
    if (pass.number(heat) > 0) {
        pass.finish(Image{graph.run(kernels::ShowClusters{graph.write(pass.size, 3), graph.read(surfaces.depth),
                                                          graph.read(masks), grid, pass.number(heat)})});
        return;
    }
    if (pass.choice(packing) != "none" && !pass.image(gloss).color)
        pass.moment.notify("the packing is that of the gloss pass, which the input lacks; give --pass gloss=FILE");
    const Image result{graph.texture(pass.size, 3), graph.texture(pass.size, 1)};
    kernels::GatherLight kernel{.diffuse_out = graph.write(result.color),
                                .specular_out = graph.write(result.alpha),
                                .gbuffer = surfaces.bind(graph, pass.number(contact) > 0 ? Rows::anywhere() : Rows{}),
                                .roughness_map = graph.read(pass.data(roughness_map)),
                                .gloss_map = graph.read(pass.data(gloss)),
                                .sun_shadow = graph.read(pass.texture(shadow)),
                                .lights = graph.read(list),
                                .masks = graph.read(masks),
                                .grid = grid,
                                .model = static_cast<kernels::DiffuseModel>(pass.integer(model)),
                                .roughness = pass.number(roughness),
                                .power = pass.number(power),
                                .is_packed = pass.choice(packing) != "none",
                                .contact_length = pass.number(contact),
                                .contact_steps = pass.integer(steps)};
    std::ranges::transform(rig.masks(pass), kernel.images, [&](const Option& mask) {
        return graph.read(decode_srgb(graph, as_color(graph, pass.image(mask).color)), Rows::anywhere());
    });
    graph.run(kernel);
    pass.finish(result);
}

}  // namespace

Filter light_filter() {
    return {
        .name = "light",
        .summary = "The linear light that falls on each surface: diffuse in colour, and specular as luminance in alpha",
        .example = "light source lamps -lights lights.json",
        .options = {surface.depth, surface.normal, rig.lights, rig.scene_lights, rig.sun, rig.azimuth, rig.elevation,
                    model, roughness_map, roughness, gloss, power, packing, contact, steps, shadow, culling, heat},
        .generator = true,
        .uses_camera = true,
        .record = record};
}

}  // namespace daub::filters
