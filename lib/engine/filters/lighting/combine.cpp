#include "kernels/lighting/combine.h"

#include "engine/filters/shared/surface_options.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/resample.h"

namespace daub::filters {
namespace {

const SurfaceOptions surface;
const Option lighting = texture_option("light", "The light on each surface, as the light filter makes it");
const Option albedo = pass_option("albedo", false, "The surfaces' linear colour; without it, IN is taken for that");
const Option matte = pass_option("matte", false, "The characters, who get the fill lights");
const Option occlusion =
    optional_texture_option("occlusion", "How much ambient light gets there: 1 in the open and 0 in deep corners");
const Option ambient = vector_option("ambient", {0.2, 0.27, 0.42}, {0, 64}, "The ambient light in the open");
const Option deep =
    vector_option("deepAmbient", {0.035, 0.028, 0.045}, {0, 64}, "The ambient light where there is full occlusion");
const Option from_above = number_option("fromAbove", 0.6, {0, 1}, "How far what faces down counts as occluded");
const Option saturation =
    number_option("saturation", 0.8, {0, 4}, "The saturation of the environment in ambient light");
const Option character_saturation =
    number_option("characterSaturation", 1.15, {0, 4}, "The saturation of the characters in ambient light");
const Option specular = number_option("specular", 0.15, {0, 64}, "How bright highlights are");
const Option fill = vector_option("fill", {0.4, 0.4, 0.45}, {0, 64},
                                  "The diffuse fill light on characters, which fades where they are lit");
const Option fill_direction = vector_option("fillDir", {0.6, 0.4, 0.7}, {-1e6, 1e6},
                                            "The direction towards the fill light, from the camera's point of view");
const Option glint =
    vector_option("glint", {0.3, 0.36, 0.45}, {0, 64}, "The colour of the specular fill light on characters");
const Option glint_direction =
    vector_option("glintDir", {0.7, 0.7, -0.1}, {-1e6, 1e6}, "The direction towards the specular fill light");
const Option glint_power =
    number_option("glintPower", 24, {1, 4096}, "How tight the specular fill light's highlight is");
const Option sky = vector_option("sky", {1, 1, 1}, {0, 64}, "Multiplies IN where there is no surface");

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const SurfaceOptions::Textures surfaces = surface.read(pass);
    if (!pass.moment.side->passes[PassName::albedo])
        pass.moment.notify(
            "the input has no albedo, so the picture is lit again on top of its own light and shade; --pass "
            "albedo=FILE gives it");
    const Texture picture = pass.input();
    pass.finish(graph.run(
        kernels::Combine{.out = graph.write(pass.size, 3),
                         .gbuffer = surfaces.bind(graph),
                         .picture = graph.read(picture),
                         .albedo = graph.read(pass.image(albedo).color ? pass.texture(albedo) : picture),
                         .diffuse = graph.read(pass.texture(lighting)),
                         .specular = graph.read(resample(graph, pass.image(lighting).alpha, pass.size)),
                         .occlusion = graph.read(pass.texture(occlusion)),
                         .characters = graph.read(pass.texture(matte)),
                         .up = surfaces.lens.to_view * narrow(pass.moment.side->up) * pass.number(from_above),
                         .open_ambient = pass.triple(ambient),
                         .deep_ambient = pass.triple(deep),
                         .sky = pass.triple(sky),
                         .specular_scale = pass.number(specular),
                         .environment_saturation = pass.number(saturation),
                         .character_saturation = pass.number(character_saturation),
                         .fill = {{normalize(pass.triple(fill_direction)), normalize(pass.triple(glint_direction))},
                                  {pass.triple(fill), pass.triple(glint)}},
                         .fill_power = pass.number(glint_power)}));
}

}  // namespace

Filter combine_filter() {
    return {
        .name = "combine",
        .summary =
            "Multiplies light by albedo, and adds ambient light and the characters' fill lights. IN and OUT are linear",
        .example = "combine linear lit -light lamps -ambient .1,.12,.2",
        .options = {lighting, surface.depth, surface.normal, albedo, matte, occlusion, ambient, deep, from_above,
                    saturation, character_saturation, specular, fill, fill_direction, glint, glint_direction,
                    glint_power, sky},
        .uses_camera = true,
        .record = record};
}

}  // namespace daub::filters
