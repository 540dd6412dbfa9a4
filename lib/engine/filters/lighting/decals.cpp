#include "kernels/lighting/decals.h"

#include "engine/filters/lighting/parts/clusters.h"
#include "engine/filters/shared/animated_json.h"
#include "engine/filters/shared/surface_options.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"

namespace daub::filters {
namespace {

using kernels::ApplyDecals;

constexpr std::size_t most_decals = 4096;

struct DecalEntry {
    bool paints;
    bool bumps;
    bool on_moving;
    int image;
    int normals;
    Animated position, direction, size, depth, roll, color, opacity, angle, bump;
};

struct DecalFile {
    NamedImages images;
    std::vector<DecalEntry> entries;
};

DecalEntry read_decal(const JsonNode& node, NamedImages& images) {
    node.allow_only({"name", "position", "direction", "size", "depth", "roll", "image", "color", "opacity", "normals",
                     "bump", "angle", "moving"});
    static_cast<void>(node.at("position"));
    static_cast<void>(node.at("direction"));
    const bool paints = node.find("image") || node.find("color");
    const bool bumps = node.find("normals") || (node.find("bump") && !node.find("image"));
    if (!paints && !bumps) node.refuse(R"(would show nothing; give it an "image", "normals", a "color" or a "bump")");
    return {paints,
            bumps,
            read_flag(node, "moving", false),
            images.add(node, "image"),
            images.add(node, "normals"),
            {node, "position", {0, 0, 0}, {-1e8, 1e8}},
            read_direction(node, "direction", {0, 0, -1}),
            {node, "size", {1, 1}, {0, 1e8}},
            {node, "depth", {0.3}, {1e-4, 1e8}},
            {node, "roll", {0}, {-1e8, 1e8}},
            {node, "color", {1, 1, 1}, {0, 64}},
            {node, "opacity", {1}, {0, 1}},
            {node, "angle", {60}, {1, 180}},
            {node, "bump", {1}, {-64, 64}}};
}

std::shared_ptr<const void> parse_decals(const std::string& path) {
    auto file = std::make_shared<DecalFile>(DecalFile{NamedImages(path)});
    for (const JsonNode& node : read_list(path, "decals", most_decals))
        file->entries.push_back(read_decal(node, file->images));
    return file;
}

Option decals_option() {
    Option option = file_with_images_option<DecalFile>("file", parse_decals, "A JSON file of decals");
    option.required = true;
    return option;
}

const Option file = decals_option();
const SurfaceOptions surface;
const Option into =
    choice_option("into", {"picture", "albedo", "normal"}, "What IN is: a finished picture, linear albedo, or normals");
const Option albedo =
    pass_option("albedo", false, "Shows how a finished picture is lit, so that decals can be lit alike");
const Option matte =
    pass_option("matte", false, "What moves, and so gets no decals; found from the motion if the input has no matte");

kernels::Decal in_view(const DecalEntry& entry, const Moment& moment, const kernels::Lens& lens, int index) {
    const kernels::Matrix3 axes =
        facing(entry.direction.triple(moment), narrow(moment.side->up), entry.roll.number(moment));
    const kernels::Float3 size = entry.size.triple(moment);
    return {.middle = lens.to_view * (entry.position.triple(moment) - lens.position),
            .axes = {lens.to_view * axes.x, lens.to_view * axes.y, lens.to_view * axes.z},
            .to_box = {2 / std::max(size.x, 1e-9f), 2 / std::max(size.y, 1e-9f), 2 / entry.depth.number(moment)},
            .color = entry.color.triple(moment),
            .opacity = entry.opacity.number(moment),
            .least_facing = kernels::cos_turns(entry.angle.number(moment) / 360),
            .bump = entry.bump.number(moment),
            .image = entry.image,
            .normals = entry.normals,
            .on_moving = entry.on_moving ? 1 : 0,
            .seed = kernels::hash(moment.seed + 1, index)};
}

std::vector<int> list_by_tile(const std::vector<kernels::Decal>& decals, const kernels::Lens& lens, Size size) {
    const Size grid = divided(size, ApplyDecals::tile_side);
    std::vector<std::vector<int>> tiles(std::size_t{1} * grid.width * grid.height);
    for (int index = 0; index < std::ssize(decals); ++index) {
        const kernels::Decal& decal = decals[index];
        std::array<kernels::Float3, 8> corners{};
        for (int i = 0; i < 8; ++i) {
            const kernels::Float3 reach = corner_of_cube(i) / decal.to_box;
            corners[i] = decal.middle + decal.axes.x * reach.x + decal.axes.y * reach.y + decal.axes.z * reach.z;
        }
        const TileBox box = tiles_under(corners, lens, size, ApplyDecals::tile_side);
        for (int y = box.first[1]; y <= box.last[1]; ++y) {
            for (int x = box.first[0]; x <= box.last[0]; ++x) tiles[y * grid.width + x].push_back(index);
        }
    }
    std::vector<int> lists(tiles.size() + 1, static_cast<int>(tiles.size()) + 1);
    for (std::size_t tile = 0; tile < tiles.size(); ++tile) {
        lists.insert(lists.end(), tiles[tile].begin(), tiles[tile].end());
        lists[tile + 1] = static_cast<int>(lists.size());
    }
    return lists;
}

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const DecalFile& given = *pass.parsed<DecalFile>(file);
    const SurfaceOptions::Textures surfaces = surface.read(pass);
    const auto target = static_cast<kernels::DecalTarget>(pass.integer(into));
    const auto decals = std::make_shared<std::vector<kernels::Decal>>();
    for (int index = 0; index < std::ssize(given.entries); ++index) {
        const DecalEntry& entry = given.entries[index];
        const bool applies = target == kernels::DecalTarget::normal ? entry.bumps : entry.paints;
        if (applies && entry.opacity.number(pass.moment) > 0)
            decals->push_back(in_view(entry, pass.moment, surfaces.lens, index));
    }
    if (decals->empty()) return pass.finish(pass.input());
    ApplyDecals kernel{.out = graph.write(pass.size, 3),
                       .gbuffer = surfaces.bind(graph),
                       .in = graph.read(pass.input()),
                       .albedo = graph.read(target == kernels::DecalTarget::picture ? pass.texture(albedo) : Texture{}),
                       .moving = graph.read(pass.texture(matte)),
                       .decals = graph.read(graph.upload<kernels::Decal>(decals)),
                       .lists = graph.read(graph.upload(
                           std::make_shared<const std::vector<int>>(list_by_tile(*decals, surfaces.lens, pass.size)))),
                       .tiles_across = divided(pass.size, ApplyDecals::tile_side).width,
                       .target = target};
    for (std::size_t index = 0; index < given.images.options.size(); ++index) {
        const Image& image = pass.image(given.images.options[index]);
        kernel.images[index] = graph.read(as_color(graph, image.color), Rows::anywhere());
        kernel.alphas[index] = graph.read(image.alpha, Rows::anywhere());
    }
    pass.finish(graph.run(kernel));
}

}  // namespace

Filter decals_filter() {
    return {.name = "decals",
            .summary = "Projects boxes of colour or of normals onto what the depth shows",
            .example = "decals source dest -file decals.json",
            .options = {file, into, surface.depth, surface.normal, albedo, matte},
            .uses_camera = true,
            .guesses_matte = true,
            .adds = true,
            .record = record};
}

}  // namespace daub::filters
