#include "engine/filters/paint/parts/mesh_strokes.h"

#include "engine/filters/shared/scene_options.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/words.h"
#include "kernels/strokes/on_mesh.h"

namespace daub {

namespace {

using kernels::Float2;
using kernels::Float3;
using kernels::StrokeCluster;

struct ObjectMaps {
    NamedImages images;
    std::vector<std::pair<std::string, int>> names;
};

std::shared_ptr<const void> parse_maps(const std::string& path) {
    auto maps = std::make_shared<ObjectMaps>(ObjectMaps{NamedImages(path)});
    const JsonNode root = JsonNode::read_strict_file(path);
    for (const auto& [name, node] : root.members()) maps->names.emplace_back(name, maps->images.add(root, name));
    return maps;
}

/// Halves the longest side until none is over `longest`, in an order that keeps neighbours together.
void cut(const StrokeCluster& whole, const std::array<Float3, 2>& sides, float longest, int halvings,
         std::vector<StrokeCluster>& clusters) {
    std::array<float, 3> lengths{};
    for (int i = 0; i < 3; ++i) {
        const Float2 run = whole.corners[(i + 1) % 3] - whole.corners[i];
        lengths[i] = length(sides[0] * run.x + sides[1] * run.y);
    }
    const auto side = std::ranges::max_element(lengths) - lengths.begin();
    if (!(lengths[side] > longest) || halvings == 0) return clusters.push_back(whole);
    const Float2 from = whole.corners[side == 1 ? 1 : 0];
    const Float2 to = whole.corners[side == 0 ? 1 : 2];
    const Float2 apex = whole.corners[(side + 2) % 3];
    const Float2 middle = (from + to) * 0.5f;
    cut({whole.triangle, {from, middle, apex}, whole.moves}, sides, longest, halvings - 1, clusters);
    cut({whole.triangle, {apex, middle, to}, whole.moves}, sides, longest, halvings - 1, clusters);
}

std::vector<StrokeCluster> make_clusters(const SceneMesh& mesh) {
    constexpr double usual_count = 60000;
    const auto sides_of = [&](const kernels::Triangle& triangle) {
        const kernels::Vertex& first = mesh.vertices[triangle.corners[0]];
        const auto side = [&](int corner) {
            return mesh.first_pose[first.bones[0]].linear *
                   (mesh.vertices[triangle.corners[corner]].position - first.position);
        };
        return std::array{side(1), side(2)};
    };
    // By squared sides and not by area, since a sliver too is cut until it is short.
    double extent = 0;
    for (const kernels::Triangle& triangle : mesh.triangles) {
        const auto [second, third] = sides_of(triangle);
        extent += dot(second, second) + dot(third, third);
    }
    const auto longest = static_cast<float>(std::sqrt(2 * extent / usual_count));
    std::vector<StrokeCluster> clusters;
    for (int octant = 0; octant < 8; ++octant)
        cut({~octant, {{1, 0}, {0, 0}, {0, 1}}}, {Float3{-1, 1, 0}, Float3{-1, 0, 1}}, 0.06f, 20, clusters);
    for (int index = 0; index < std::ssize(mesh.triangles); ++index) {
        const kernels::Triangle& triangle = mesh.triangles[index];
        cut({index, {{0, 0}, {1, 0}, {0, 1}}, mesh.nodes[triangle.node].moves ? 1 : 0}, sides_of(triangle), longest, 20,
            clusters);
    }
    return clusters;
}

Float3 long_axis(const Bounds& bounds) {
    if (bounds.is_empty()) return {};
    const Float3 size = bounds.high - bounds.low;
    const float longest = std::max({size.x, size.y, size.z});
    if (longest < 1.3f * std::min({size.x, size.y, size.z})) return {};
    if (size.x == longest) return {1, 0, 0};
    return size.y == longest ? Float3{0, 1, 0} : Float3{0, 0, 1};
}

Buffer<StrokeCluster> clusters_of(Graph& graph, SceneFrame& scene) {
    Kept& kept = scene.cache().stroke_clusters;
    if (!kept) return keep_uploaded(graph, kept, make_clusters(*scene.pose().mesh));
    const Buffer<std::uint32_t> words = graph.use_words(kept);
    return {words.id, static_cast<int>(words.count / (sizeof(StrokeCluster) / 4))};
}

}  // namespace

Option object_maps_option() {
    return file_with_images_option<ObjectMaps>(
        "objectMaps", parse_maps,
        R"(With --scene, JSON such as {"Statue": "map.png"}: directions in each node's UV space, as in -map)");
}

StrokePool lay_mesh_strokes(Pass& pass, const StrokeSettings& settings, const StrokeGuides& guides,
                            const Option& object_maps) {
    Graph& graph = pass.graph;
    SceneFrame& scene = scene_for(pass, "painterly");
    const DeviceMesh mesh = scene.mesh();
    const Buffer<StrokeCluster> clusters = clusters_of(graph, scene);
    const auto bound = [&] {
        return kernels::MeshClusters{graph.read(clusters),
                                     graph.read(mesh.triangles),
                                     graph.read(mesh.posed),
                                     settings.layers,
                                     lens_of(pass.moment.side->camera, pass.size),
                                     settings.seed,
                                     clusters.count};
    };
    const Texture depth = resample(graph, scene.depth(), pass.size, Sampling::point);
    const int tile_side = std::max(static_cast<int>(3 * settings.layers[0].half_size.y), 8);
    const Texture furthest = graph.texture(divided(pass.size, tile_side), 1);
    graph.run(kernels::FurthestDepths{graph.read(depth), graph.write(furthest), tile_side},
              furthest.size.width * furthest.size.height);

    const int capacity = (8 * cell_count(settings.layers) + 31) / 32 * 32;
    const auto demands = graph.buffer<kernels::ClusterDemand>(clusters.count);
    const auto starts = graph.buffer<int>((clusters.count - 1) / kernels::MeshClusters::block + 1);
    const StrokePool strokes{graph.buffer<kernels::Stroke>(capacity), graph.buffer<kernels::Pool>(1)};
    graph.run(kernels::WeighClusters{graph.write(demands), graph.write(starts), bound(), graph.read(furthest),
                                     extent_of(pass.size), tile_side},
              starts.count);
    graph.run(kernels::PlaceBlocks{graph.modify(starts), graph.write(strokes.pool), capacity}, 1);

    const auto brushes = std::make_shared<std::vector<kernels::NodeBrush>>();
    for (const SceneNode& node : scene.pose().mesh->nodes) brushes->push_back({long_axis(node.bounds), -1});
    kernels::LayMeshStrokes kernel{graph.write(strokes.strokes),
                                   graph.read(demands),
                                   graph.read(starts),
                                   graph.read(strokes.pool),
                                   graph.read(scene.vertices()),
                                   graph.read(graph.upload<kernels::NodeBrush>(brushes)),
                                   bound(),
                                   guides.palette(graph),
                                   graph.read(depth),
                                   graph.read(settings.directions),
                                   graph.read(as_color(graph, pass.original().color)),
                                   {},
                                   settings.follows_edges ? 0 : settings.angle,
                                   std::max(settings.scatter, 0.05f),
                                   narrow(pass.moment.side->up)};
    if (const auto* maps = pass.parsed<ObjectMaps>(object_maps)) {
        for (const auto& [name, image] : maps->names) {
            const std::vector<int> chosen = scene.pose().mesh->select({name});
            for (std::size_t node = 0; node < chosen.size(); ++node)
                (*brushes)[node].map = chosen[node] != 0 ? image : (*brushes)[node].map;
            kernel.maps[image] = graph.read(as_color(graph, pass.image(maps->images.options[image]).color));
        }
    }
    graph.run(kernel, capacity);
    return strokes;
}

}  // namespace daub
