#include <cmath>

#include "engine/filters/shared/scene_options.h"
#include "engine/filters/shared/selection.h"
#include "engine/filters/smoke/parts/smoke.h"
#include "engine/filters/smoke/parts/tracks.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/smoke/apply.h"
#include "kernels/smoke/fit.h"
#include "kernels/smoke/inject.h"

namespace daub::filters {
namespace {

std::shared_ptr<const void> parse_tracks(const std::string& path) {
    return std::make_shared<const Tracks>(JsonNode::read_strict_file(path));
}

const SmokeOptions smoke;
const Option inflate =
    number_option("inflate", 0.03, {0, 0.25}, "How far the blob reaches beyond the characters, in frame heights");
const Option ragged = number_option("ragged", 0.8, {0, 1}, "How unevenly the blob wears away");
const Option focus =
    vector_option("focus", {0, -0.25}, {-4, 4}, "The brightest point, from a body's middle, in half its height");
const Option wisps = integer_option("wisps", 5, {0, 16}, "How many of each character's extremities trail a wisp");
const Option tracks =
    file_option("tracks", parse_tracks, "JSON tracks that trail the wisps instead; one named focus sets the focus");
const Option ids = ids_option("Ids of parts that trail the wisps instead, such as 2,5");
const Option id = pass_option("id", false, "Where -ids are looked up");
const Option bones =
    nodes_option("bones", "With --scene, the nodes or bones that trail the wisps instead, with commas");
const Option focus_bone = nodes_option("focusBone", "With --scene, the node or bone that sets the focus");
const Option wisp_width = number_option("wispWidth", 0.022, {0.001, 0.25}, "Half a wisp's width, in frame heights");
const Option wisp_life =
    number_option("wispLife", 1.6, {0.01, 100}, "How many times as long as the blob the wisps last");
const Option wisp_texture =
    optional_texture_option("wispTexture", "The wisps' opacity; it runs along them and tiles horizontally");
const Option color = vector_option("color", {0.56, 0.16, 0.98}, {0, 16}, "The colour of the default ramps");
const Option ramp =
    optional_texture_option("ramp", "Two ramps from left to right: the blob's in the top half, the wisps' below");
const Option rim = number_option("rim", 1, {0, 4}, "How far the blob's edges and veins move up its ramp");
const Option refraction =
    number_option("refraction", 0.015, {0, 0.1}, "How far the blob bends the scene, in frame heights");
const Option tint =
    number_option("tint", 0.5, {0, 1}, "How far the characters take the colour while the move is active");
const Option seed = seed_option();

constexpr int outline_rows = 135;
constexpr kernels::Float2 off_stage{100, 100};

/// A small mask, and its columns.
struct Outline {
    Texture mask;
    Buffer<kernels::ColumnSpan> spans;
    kernels::Canvas canvas;
};

Outline outline_of(Pass& pass, Texture mask) {
    Graph& graph = pass.graph;
    while (mask.size.height > outline_rows) mask = resample(graph, mask, divided(mask.size, 2), Sampling::area);
    const auto spans = graph.buffer<kernels::ColumnSpan>(mask.size.width);
    graph.run(kernels::SpanColumns{graph.read(mask), graph.write(spans)}, spans.count);
    return {mask, spans, canvas_of(mask.size, pass.size)};
}

struct Tracked {
    kernels::KeyPoints points{};
    std::optional<kernels::Float2> focus;
};

/// In frame heights from the middle.
std::vector<kernels::Float2> places_of(const Pass& pass, const Option& option) {
    std::vector<kernels::Float2> places;
    const auto* names = pass.parsed<std::vector<std::string>>(option);
    if (names == nullptr) return places;
    const ScenePose& pose = scene_for(pass, "shadowMove -" + option.name).pose();
    const kernels::Lens lens = lens_of(pass.moment.side->camera, pass.size);
    const kernels::Float2 frame = extent_of(pass.size);
    for (const std::string& name : *names) {
        for (const int node : pose.mesh->find(name)) {
            const kernels::Float3 view = lens.to_view * (pose.node_positions[node] - lens.position);
            const kernels::Float2 place = (lens.project(view) - frame * 0.5f) / frame.y;
            places.push_back(view.z < 0 && length(place) < 10 ? place : off_stage);
        }
    }
    if (places.size() > kernels::most_key_points)
        fail(Fault::usage, "shadowMove -{} names {} nodes; keep at most {}", option.name, places.size(),
             kernels::most_key_points);
    return places;
}

Tracked follow_tracks(const Pass& pass) {
    Tracked tracked;
    for (const kernels::Float2 place : places_of(pass, bones)) tracked.points.places[tracked.points.count++] = place;
    if (const auto places = places_of(pass, focus_bone); !places.empty()) tracked.focus = places[0];
    const auto* given = pass.parsed<Tracks>(tracks);
    if (given == nullptr) return tracked;
    for (const Tracks::Track& track : given->all()) {
        const auto place = given->place(track, pass.moment);
        if (track.name == "focus") {
            tracked.focus = place;
        } else if (tracked.points.count < kernels::most_key_points) {
            tracked.points.places[tracked.points.count++] = place.value_or(off_stage);
        }
    }
    return tracked;
}

Buffer<kernels::KeyPoints> key_points(Pass& pass, const SmokeStep& step, const Tracked& tracked, const Outline& figure,
                                      Buffer<kernels::Body> bodies) {
    Graph& graph = pass.graph;
    const auto points = graph.buffer<kernels::KeyPoints>(1);
    if (tracked.points.count > 0) {
        graph.run(kernels::GiveKeyPoints{graph.write(points), tracked.points}, 1);
        return points;
    }
    const bool by_ids = pass.parsed<void>(ids) != nullptr;
    const Outline outline = by_ids ? outline_of(pass, select_ids(pass, ids, id, step.size)) : figure;
    graph.run(kernels::FindKeyPoints{graph.read(outline.mask), graph.read(outline.spans),
                                     graph.read(by_ids ? decltype(bodies){} : bodies), graph.write(points),
                                     outline.canvas, pass.integer(wisps)},
              1);
    return points;
}

Texture inject_wisps(Pass& pass, const SmokeStep& step, Texture old, Buffer<kernels::KeyPoints> points,
                     bool keep_order) {
    constexpr double repeats_a_second = 1.5;
    Graph& graph = pass.graph;
    const Texture motion = pass.image(smoke.motion).color;
    const auto trails = graph.buffer<kernels::Trail>(kernels::most_key_points);
    graph.run(
        kernels::LayTrails{graph.read(points), graph.read(pass.memory.recall<kernels::KeyPoints>("key points", 1)),
                           graph.read(keep_order ? Texture{} : motion), graph.read(step.movement), graph.write(trails),
                           canvas_of(motion.size, pass.size), 1 / static_cast<float>(motion.size.height),
                           pass.number(wisp_width), keep_order},
        trails.count);
    if (step.stature) graph.run(kernels::FitTrails{graph.modify(trails), graph.read(step.stature)}, trails.count);
    pass.memory.remember("key points", points);
    const auto reached = graph.buffer<kernels::Reach>(1);
    graph.run(kernels::ReachOfTrails{graph.read(trails), graph.write(reached)}, 1);
    Texture texture = pass.image(wisp_texture).color;
    if (!texture) texture = graph.run(kernels::WispStrands{graph.write({128, 32}, 1)});
    return graph.run(kernels::InjectWisps{
        graph.read(old), graph.read(texture, Rows::anywhere()), graph.read(trails), graph.read(reached),
        graph.write_like(old), step.canvas, static_cast<float>(std::fmod(pass.moment.time * repeats_a_second, 1)),
        static_cast<float>(pass.moment.elapsed * repeats_a_second), step.ageing / pass.number(wisp_life)});
}

Texture swell(Graph& graph, Texture matte, float deviation, Texture stature) {
    if (!stature) return blur_both(graph, matte, deviation);
    kernels::FitSwelling kernel{.stature = graph.read(stature, Rows::anywhere()), .out = graph.write_like(matte)};
    deviation /= 4;
    for (kernels::Input& blurred : kernel.blurs) {
        blurred = graph.read(blur_both(graph, matte, deviation));
        deviation *= 2;
    }
    return graph.run(kernel);
}

SmokeStep::Buffers inject_blob(Pass& pass, const SmokeStep& step, SmokeStep::Buffers old, Buffer<kernels::Body> bodies,
                               const Tracked& tracked) {
    Graph& graph = pass.graph;
    // The blob starts where the blurred matte is 0.06, which is 1.55 deviations out.
    const float reach = pass.number(inflate) * static_cast<float>(step.size.height);
    // Geometry does most of the swelling where there is some, and leaves the blur only the edge.
    constexpr float by_geometry = 0.6f;
    const Texture inflated =
        pass.moment.scene != nullptr ? pass.moment.scene->inflated_matte(step.size, by_geometry * reach) : Texture{};
    const float deviation = inflated ? (1 - by_geometry) * reach / 1.55f
                                     : pass.number(inflate) / 1.55f * static_cast<float>(step.size.height);
    const int ratio = deviation >= 4 ? 2 : 1;
    const Texture small =
        resample(graph, inflated ? inflated : step.small_matte, divided(step.size, ratio), Sampling::area);
    const Texture swollen =
        resample(graph, swell(graph, small, deviation / static_cast<float>(ratio), step.stature), step.size);
    const SmokeStep::Buffers next{graph.texture(step.size, 2), graph.texture(step.size, 2)};
    graph.run(kernels::InjectBlob{.blob = graph.read(old.main),
                                  .distortion = graph.read(old.extra),
                                  .swollen = graph.read(swollen, Rows::within(1)),
                                  .bodies = graph.read(bodies),
                                  .blob_out = graph.write(next.main),
                                  .distortion_out = graph.write(next.extra),
                                  .canvas = step.canvas,
                                  .focus = pass.pair(focus),
                                  .tracked = tracked.focus.value_or(off_stage),
                                  .is_tracked = tracked.focus.has_value(),
                                  .slope_scale = 1.25f * std::max(deviation, 1.f),
                                  .raggedness = pass.number(ragged),
                                  .time = static_cast<float>(std::fmod(pass.moment.time, 1024)),
                                  .seed = pass.seed(seed)});
    return next;
}

void apply(Pass& pass, const SmokeStep& step, SmokeStep::Buffers blob, Texture trails) {
    Graph& graph = pass.graph;
    const Texture own = as_color(graph, pass.image(ramp).color);
    const Texture ramps = own ? pass.shrink(own, {std::min(own.size.width, 256), 2})
                              : graph.run(kernels::DefaultRamps{graph.write({64, 2}, 3), pass.triple(color)});
    const float reach = pass.number(refraction) * static_cast<float>(pass.size.height);
    const auto enlarged = [&](Texture texture) { return graph.read(resample(graph, texture, pass.size)); };
    const Texture cover = pass.cover_texture(2);
    pass.finish_painted(
        graph.run(kernels::ApplyShadowMove{
            graph.read(pass.input(), rows_within(reach + 1.5f)), graph.read(step.matte), enlarged(blob.main),
            graph.read_near(resample(graph, blob.extra, pass.size), Near{blob.main, 1}), enlarged(trails),
            graph.read(ramps, Rows::anywhere()), graph.write(pass.size, 3), pass.number(smoke.opacity), reach,
            pass.number(rim), pass.number(tint) * step.activity, graph.write(cover)}),
        cover);
}

void record(Pass& pass) {
    constexpr float wisps_carried = 0.8f;
    Graph& graph = pass.graph;
    SmokeStep step(pass, smoke);
    SmokeStep::Buffers blob = step.advance("blob", 2, step.ageing);
    Texture trails = step.advance("wisps", 0, step.ageing / pass.number(wisp_life), wisps_carried).main;
    if (step.activity > 0) {
        const Outline figure = outline_of(pass, step.small_matte);
        const auto bodies = graph.buffer<kernels::Body>(kernels::most_bodies);
        graph.run(kernels::FindBodies{graph.read(figure.spans), graph.write(bodies), figure.canvas}, 1);
        const Tracked tracked = follow_tracks(pass);
        if (step.injects) blob = inject_blob(pass, step, blob, bodies, tracked);
        trails =
            inject_wisps(pass, step, trails, key_points(pass, step, tracked, figure, bodies), tracked.points.count > 0);
    }
    step.remember("blob", blob);
    step.remember("wisps", {trails});
    apply(pass, step, blob, trails);
}

}  // namespace

Filter shadow_move_filter() {
    return {.name = "shadowMove",
            .summary = "Ink that spirals off the characters, with wisps from their extremities",
            .example = "shadowMove source dest -flow swirls -color 1,.3,.1 -active 1-2.5",
            .options = smoke.with({inflate, ragged, focus, wisps, tracks, ids, id, bones, focus_bone, wisp_width,
                                   wisp_life, wisp_texture, color, ramp, rim, refraction, tint, seed}),
            .uses_camera = true,
            .remembers = true,
            .guesses_matte = true,
            .sparing = true,
            .adds = true,
            .record = record};
}

}  // namespace daub::filters
