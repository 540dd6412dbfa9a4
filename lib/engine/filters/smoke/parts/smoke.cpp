#include "engine/filters/smoke/parts/smoke.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "core/numbers.h"
#include "engine/filters/shared/body.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "kernels/smoke/advect.h"
#include "kernels/smoke/fit.h"
#include "kernels/smoke/stage.h"

namespace daub {

namespace {

using TimeRanges = std::vector<std::vector<double>>;

/// Timestamps are rounded, often to milliseconds.
constexpr double time_slack = 1e-3;
constexpr double easing_seconds = 0.1;
/// After a stall, one long step along the flow would tear the smoke apart.
constexpr double longest_step = 0.1;
constexpr int stage_rows = 90;

std::shared_ptr<const void> parse_time_ranges(const std::string& text) {
    auto ranges = std::make_shared<TimeRanges>();
    for (const std::string& item : split_list(text)) {
        const auto ends = parse_interval(item);
        if (!ends) fail(Fault::usage, "'{}' is not a range of seconds; write them like 0.5-1.2,3-4", item);
        if ((*ends)[0] > (*ends)[1]) fail(Fault::usage, "'{}' ends before it starts; swap them", item);
        ranges->push_back(*ends);
    }
    return ranges;
}

float activity_at(const TimeRanges* ranges, double time) {
    if (ranges == nullptr) return 1;
    double inside = 0;
    for (const auto& range : *ranges)
        inside = std::max(inside, std::min(time - range[0], range[1] - time) + time_slack);
    return static_cast<float>(std::min(inside / easing_seconds, 1.0));
}

/// With nothing to say where the characters are, they are taken to be round the world's origin.
kernels::Float3 upright_facing(const kernels::Lens& lens) {
    const kernels::Float3 up = lens.to_view.y;
    const float most = std::max({std::abs(up.x), std::abs(up.y), std::abs(up.z)});
    const kernels::Float3 back = lens.to_view.z;
    if (std::abs(up.z) == most) return {back.x, back.y, 0};
    return std::abs(up.y) == most ? kernels::Float3{back.x, 0, back.z} : kernels::Float3{0, back.y, back.z};
}

kernels::Lens unit_lens(const Camera& camera, Size size) {
    kernels::Lens lens = lens_of(camera, size);
    lens.focal = lens.focal / static_cast<float>(size.height);
    return lens;
}

}  // namespace

Option SmokeOptions::active_option() {
    return text_option("active", parse_time_ranges,
                       "When the move is on, in seconds, such as 0.5-1.2,3-4; always if not given");
}

std::vector<Option> SmokeOptions::with(std::initializer_list<Option> more) const {
    std::vector<Option> all{flow, matte, motion, depth,  plane, speed,   drift, tile,
                            rate, decay, active, filter, rows,  opacity, fit};
    all.insert(all.end(), more);
    return all;
}

SmokeStep::SmokeStep(Pass& pass, const SmokeOptions& options) : size(pass.size), pass_(pass), options_(options) {
    Graph& graph = pass.graph;
    while (size.height > pass.integer(options.rows)) size = divided(size, 2);
    canvas = canvas_of(size, pass.size);
    matte = resample(graph, channel(graph, pass.image(options.matte).color, 0), pass.size);
    small_matte = resample(graph, matte, size, Sampling::area);
    if (pass.choice(options.fit) == "auto" ? pass.moment.mattes->is_estimated : pass.choice(options.fit) == "body")
        stature = stature_of(pass, small_matte, true);
    read_clock();
    movement = pass.moment.side->camera_is_placed
                   ? follow_camera()
                   : overall_movement(graph, pass.image(options.motion).color, matte, pass.image(options.depth).color);

    // A hill of height 1 and a tenth of the tile across then moves smoke about a third of a tile in a second.
    const Texture flow = pass.image(options.flow).color;
    const float distance = static_cast<float>(std::min(pass.moment.elapsed, longest_step)) * pass.number(options.speed);
    const Size coarse = divided(size, 4);
    Texture steps = graph.run(kernels::Upstream{
        graph.read(flow, Rows::anywhere()), graph.write(coarse, 2), canvas_of(coarse, pass.size),
        1 / pass.number(options.tile), distance * pass.number(options.tile) * static_cast<float>(flow.size.width) / 30,
        pass.pair(options.drift) * distance});
    if (stature)
        steps = graph.run(
            kernels::FitSteps{graph.read(steps), graph.read(stature, Rows::anywhere()), graph.write_like(steps)});
    upstream_ = resample(graph, steps, size);
}

void SmokeStep::read_clock() {
    const Moment& moment = pass_.moment;
    const auto* ranges = pass_.parsed<TimeRanges>(options_.active);
    const double rate = pass_.number(options_.rate);
    const double before = moment.time - moment.elapsed;
    const auto beat = [&](double time) { return std::floor((time + time_slack) * rate); };
    activity = rate > 0 ? activity_at(ranges, moment.time) : 0;
    injects =
        activity > 0 && (moment.elapsed == 0 || activity_at(ranges, before) == 0 || beat(moment.time) != beat(before));
    ageing = static_cast<float>(std::min(moment.elapsed * pass_.number(options_.decay), 1.0));
}

Buffer<kernels::Guess> SmokeStep::follow_camera() {
    Graph& graph = pass_.graph;
    const Camera& camera = pass_.moment.side->camera;
    const Size sparse = with_rows(pass_.size, stage_rows);
    const kernels::Lens lens = lens_of(camera, sparse);
    const kernels::Float3 given = pass_.triple(options_.plane);
    const bool is_given = dot(given, given) > 0;
    Buffer<kernels::Cloud> clouds;
    if (const Texture depth = pass_.image(options_.depth).color; depth && activity > 0 && !is_given) {
        clouds = graph.buffer<kernels::Cloud>(sparse.width);
        graph.run(kernels::ColumnClouds{graph.read(resample(graph, matte, sparse, Sampling::point)),
                                        graph.read(resample(graph, depth, sparse, Sampling::point)),
                                        graph.write(clouds), lens},
                  sparse.width);
    }
    const auto stage = pass_.memory.recall<kernels::Stage>("stage", 1);
    graph.run(kernels::FitStage{graph.read(clouds), graph.modify(stage), lens, kernels::exp2(-2 * ageing),
                                is_given ? given : upright_facing(lens),
                                is_given ? static_cast<float>(pass_.value(options_.plane)[3]) : 0},
              1);
    if (!is_given) pass_.memory.remember("stage", stage);
    if (!pass_.moment.camera_before) return {};
    const auto moved = graph.buffer<kernels::Guess>(1);
    graph.run(kernels::StageMovement{graph.read(stage), graph.write(moved), unit_lens(camera, pass_.size),
                                     unit_lens(*pass_.moment.camera_before, pass_.size)},
              1);
    return moved;
}

SmokeStep::Buffers SmokeStep::advance(const std::string& name, int extra_channels, float ageing, float carried) {
    Graph& graph = pass_.graph;
    Texture main = pass_.memory.stored(name, size);
    if (main.channels != 2) main = zeros(graph, size, 2);
    const auto bands = graph.buffer<kernels::Reach>((size.height - 1) / kernels::ReachOfBands::band_rows + 1);
    graph.run(kernels::ReachOfBands{graph.read(main), graph.read(pass_.memory.cut()), graph.write(bands)}, bands.count);
    const auto smoke = graph.buffer<kernels::Reach>(1);
    graph.run(kernels::JoinReaches{graph.read(bands), graph.write(smoke)}, 1);
    Buffers next{graph.texture(size, 2)};
    Texture extra;
    if (extra_channels > 0) {
        // It counts only where `main` does, so a cut need not clear it.
        extra = pass_.memory.stored(name + " extra", size);
        if (extra.channels != extra_channels) extra = zeros(graph, size, extra_channels);
        next.extra = graph.texture(size, extra_channels);
    }
    graph.run(kernels::Advect{graph.read(main, Rows::anywhere()), graph.read(extra, Rows::anywhere()),
                              graph.read(upstream_), graph.read(movement), graph.read(smoke), graph.write(next.main),
                              graph.write(next.extra), canvas, carried, ageing,
                              pass_.choice(options_.filter) == "bicubic", extra_channels == 0});
    return next;
}

void SmokeStep::remember(const std::string& name, Buffers buffers) {
    pass_.memory.remember(name, buffers.main);
    if (buffers.extra) pass_.memory.remember(name + " extra", buffers.extra);
}

}  // namespace daub
