#include "engine/filters/lighting/parts/light_rig.h"
#include "engine/filters/shared/scene_options.h"
#include "engine/filters/shared/surface_options.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "kernels/scene/shade.h"

namespace daub::filters {
namespace {

constexpr int cascades = 4;

const SurfaceOptions surface;
const RigOptions rig;
const Option distance =
    number_option("distance", 0, {0, 1e9}, "How far from the camera shadows reach; 0 is as far as the scene does");
const Option resolution =
    integer_option("resolution", 1024, {16, 8192}, "The side of each of the four cascades' maps, in texels");

/// As far as the scene can be seen to reach, in coarse steps so that the cascades seldom change.
float reach_of(const SceneFrame& scene, const kernels::Lens& lens) {
    const Bounds all = scene.pose().mesh->bounds(scene.pose().bones);
    return kernels::exp2(kernels::floor(kernels::log2(all.radius() + length(all.middle() - lens.position)) + 0.75f));
}

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const std::vector<kernels::Light> lights = rig.read(pass);
    if (lights.empty() || lights[0].kind != kernels::Light::Kind::directional)
        return pass.finish(Image{fill(graph, pass.size, 1)});
    const SceneFrame& scene = scene_for(pass, "sunShadow");
    const SurfaceOptions::Textures surfaces = surface.read(pass);
    const kernels::Lens& lens = surfaces.lens;
    const kernels::Matrix3 axes = facing(rig.sun_direction(pass), narrow(pass.moment.side->up), 0);
    const float reach = pass.number(distance) > 0 ? pass.number(distance) : reach_of(scene, lens);
    const kernels::Float2 beyond = extent_of(pass.size) - lens.middle;
    const kernels::Float2 corner{std::max(lens.middle.x, beyond.x), std::max(lens.middle.y, beyond.y)};
    const float spread = kernels::square(length(corner / lens.focal));
    const int side = pass.integer(resolution);
    Texture shadow;
    float far = reach;
    for (int cascade = cascades - 1; cascade >= 0; --cascade, far /= 2.5f) {
        // A sphere around the slice keeps its size as the camera turns, and moving by whole texels keeps edges from
        // crawling.
        const float near = cascade == 0 ? 0 : 0.8f * far / 2.5f;
        const float along = std::min((near + far) * (1 + spread) / 2, far);
        const float width = 2.04f * kernels::sqrt(kernels::square(far - along) + spread * far * far);
        const float texel = width / static_cast<float>(side);
        const kernels::Float3 place = axes * (lens.position - lens.to_view.z * along);
        const kernels::Float3 middle = axes.x * (kernels::round(place.x / texel) * texel) +
                                       axes.y * (kernels::round(place.y / texel) * texel) + axes.z * place.z;
        const kernels::Projection projection = parallel(axes, middle, width, side);
        const Texture map = rasterize(graph, scene.mesh(), projection);
        shadow = graph.run(kernels::AddCascade{graph.write(pass.size, 1), surfaces.bind(graph), graph.read(shadow),
                                               graph.read(map, Rows::anywhere()), projection, lens.to_view * axes.z,
                                               texel, 0.8f * far, far});
    }
    pass.finish(Image{shadow});
}

}  // namespace

Filter sun_shadow_filter() {
    return {.name = "sunShadow",
            .summary = "Makes a mask that is 1 where the first directional light reaches, and 0 in the scene's shadows",
            .example = "sunShadow source shade -azimuth 120 -elevation 35",
            .options = {surface.depth, surface.normal, rig.lights, rig.scene_lights, rig.sun, rig.azimuth,
                        rig.elevation, distance, resolution},
            .generator = true,
            .uses_camera = true,
            .needs_scene = true,
            .record = record};
}

}  // namespace daub::filters
