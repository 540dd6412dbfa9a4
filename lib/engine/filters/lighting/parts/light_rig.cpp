#include "engine/filters/lighting/parts/light_rig.h"

#include "core/scene.h"
#include "engine/filters/shared/animated_json.h"
#include "engine/frame/surfaces.h"

namespace daub {

namespace {

using kernels::Float3;
using kernels::Light;

/// One light in one frame, in the world.
struct Lamp {
    Light::Kind kind = Light::Kind::directional;
    Float3 position{};
    Float3 direction{};
    Float3 color{};
    float range = 0;
    float angle = 0;  ///< degrees across the cone
    float softness = 0;
    float mask_size = 1;
    float roll = 0;
    int mask = -1;
    bool casts_shadows = true;
};

struct LightEntry {
    Light::Kind kind;
    bool follows_camera;
    bool casts_shadows;
    int mask;
    Animated position, direction, color, intensity, range, angle, softness, mask_size, roll;
    std::optional<Animated> target;

    [[nodiscard]] Lamp at(const Moment& moment) const {
        const Float3 place = position.triple(moment);
        return {kind,
                place,
                target ? target->triple(moment) - place : direction.triple(moment),
                color.triple(moment) * intensity.number(moment),
                range.number(moment),
                angle.number(moment),
                softness.number(moment),
                mask_size.number(moment),
                roll.number(moment),
                mask,
                casts_shadows};
    }
};

struct LightFile {
    NamedImages images;
    std::vector<LightEntry> entries;
};

LightEntry read_light(const JsonNode& node, NamedImages& images) {
    constexpr Range anywhere{-1e8, 1e8};
    node.allow_only({"name", "type", "space", "position", "direction", "target", "color", "intensity", "range", "angle",
                     "softness", "mask", "maskSize", "roll", "shadows"});
    static_cast<void>(node.at("type"));
    const auto kind = static_cast<Light::Kind>(read_choice(node, "type", {"directional", "point", "spot"}));
    if (kind != Light::Kind::directional) static_cast<void>(node.at("position"));
    if (kind != Light::Kind::point && node.find("direction").has_value() == node.find("target").has_value())
        node.refuse(R"(give it either a "direction" to shine in or a "target" to shine at)");
    return {kind,
            read_choice(node, "space", {"world", "camera"}) == 1,
            read_flag(node, "shadows", kind == Light::Kind::directional),
            images.add(node, "mask"),
            {node, "position", {0, 0, 0}, anywhere},
            read_direction(node, "direction", {0, 0, -1}),
            {node, "color", {1, 1, 1}, {0, 1e6}},
            {node, "intensity", {1}, {0, 1e9}},
            {node, "range", {10}, {1e-3, 1e8}},
            {node, "angle", {45}, {1, 178}},
            {node, "softness", {0.3}, {0, 1}},
            {node, "maskSize", {4}, {1e-3, 1e8}},
            {node, "roll", {0}, anywhere},
            node.find("target") ? std::optional(Animated(node, "target", {0, 0, 0}, anywhere)) : std::nullopt};
}

std::shared_ptr<const void> parse_lights(const std::string& path) {
    auto file = std::make_shared<LightFile>(LightFile{NamedImages(path)});
    for (const JsonNode& node : read_list(path, "lights", kernels::most_lights))
        file->entries.push_back(read_light(node, file->images));
    return file;
}

/// Exporters disagree about units, so a sun sets the scale. Without one, 683 pi lux is white, as it is in Blender.
std::vector<Lamp> lamps_of(const std::vector<SceneLight>& lights, Float3 sun) {
    float brightest = 0;
    for (const SceneLight& light : lights) {
        if (light.kind == SceneLight::Kind::directional) brightest = std::max(brightest, light.strength);
    }
    std::vector<Lamp> lamps;
    for (const SceneLight& light :
         std::span(lights).first(std::min<std::size_t>(lights.size(), kernels::most_lights))) {
        const bool is_sun = light.kind == SceneLight::Kind::directional;
        const float strength = std::min(light.strength / (brightest > 0 ? brightest : 683 * kernels::pi), 1e9f);
        lamps.push_back({.kind = static_cast<Light::Kind>(light.kind),
                         .position = light.position,
                         .direction = light.direction,
                         .color = light.color * strength * (is_sun ? sun : Float3{1, 1, 1}),
                         .range = std::max(light.range > 0 ? light.range : 20 * kernels::sqrt(strength), 1e-3f),
                         .angle = light.outer_angle * 360 / kernels::pi,
                         .softness = kernels::saturate(1 - light.inner_angle / light.outer_angle),
                         .casts_shadows = is_sun});
    }
    return lamps;
}

Light in_view(const Lamp& lamp, const kernels::Lens& lens, Float3 up) {
    const kernels::Matrix3 axes = facing(lamp.direction, up, lamp.roll);
    const float turns = lamp.angle / 720;
    const float cosine = kernels::cos_turns(turns);
    const float sine = kernels::sin_turns(turns);
    float mask_scale = 1;
    if (lamp.kind == Light::Kind::spot) mask_scale = cosine / sine;
    if (lamp.kind == Light::Kind::directional) mask_scale = 2 / lamp.mask_size;
    return {.kind = lamp.kind,
            .position = lens.to_view * (lamp.position - lens.position),
            .direction = lens.to_view * axes.z * -1.f,
            .right = lens.to_view * axes.x * mask_scale,
            .up = lens.to_view * axes.y * mask_scale,
            .color = lamp.color,
            .range = lamp.range,
            .cos_angle = cosine,
            .sin_angle = sine,
            .edge_scale = 1 / std::max(kernels::cos_turns(turns * (1 - lamp.softness)) - cosine, 1e-5f),
            .mask = lamp.mask,
            .casts_shadows = lamp.casts_shadows ? 1 : 0};
}

}  // namespace

Option RigOptions::lights_option() {
    return file_with_images_option<LightFile>("lights", parse_lights, "A JSON file of lights");
}

std::span<const Option> RigOptions::masks(const Pass& pass) const {
    const auto* file = pass.parsed<LightFile>(lights);
    return file != nullptr ? std::span<const Option>(file->images.options) : std::span<const Option>();
}

std::vector<Light> RigOptions::read(const Pass& pass) const {
    return read(pass, lens_of(pass.moment.side->camera, pass.size));
}

Float3 RigOptions::sun_direction(const Pass& pass) const {
    // Through the view it would pick up the camera's rounding, and shadows would crawl.
    return read(pass, lens_of({}, pass.size)).at(0).direction;
}

std::vector<Light> RigOptions::read(const Pass& pass, const kernels::Lens& lens) const {
    const std::shared_ptr<const ScenePose>& scene = pass.moment.side->scene;
    const kernels::Lens camera = lens_of(pass.moment.side->camera, pass.size);
    const Float3 up = narrow(pass.moment.side->up);
    std::vector<Light> all;
    if (const auto* file = pass.parsed<LightFile>(lights)) {
        for (const LightEntry& entry : file->entries) {
            Lamp lamp = entry.at(pass.moment);
            if (entry.follows_camera) {
                lamp.position = camera.to_world * lamp.position + camera.position;
                lamp.direction = camera.to_world * lamp.direction;
            }
            all.push_back(in_view(lamp, lens, up));
        }
    } else if (scene && !scene->lights.empty() && pass.integer(scene_lights) != 0) {
        if (pass.value(azimuth)[0] != azimuth.fallback[0] || pass.value(elevation)[0] != elevation.fallback[0])
            pass.moment.notify(
                "the scene's own lights shine, so azimuth and elevation do nothing; set sceneLights to 0 to use them");
        for (const Lamp& lamp : lamps_of(scene->lights, pass.triple(sun))) all.push_back(in_view(lamp, lens, up));
    } else {
        const Float3 ahead{0, up.z, -up.y};
        const float around = pass.number(azimuth) / 360;
        const float above = pass.number(elevation) / 360;
        const Float3 level = ahead * kernels::cos_turns(around) + Float3{kernels::sin_turns(around), 0, 0};
        all.push_back(in_view({.direction = level * kernels::cos_turns(above) - up * kernels::sin_turns(above),
                               .color = pass.triple(sun)},
                              lens, up));
    }
    std::ranges::stable_partition(all, [](const Light& light) { return light.kind == Light::Kind::directional; });
    return all;
}

}  // namespace daub
