#include "engine/filters/paint/parts/stroke_pool.h"

#include <cmath>
#include <utility>

#include "engine/frame/surfaces.h"
#include "engine/ops/resample.h"
#include "kernels/strokes/advance.h"
#include "kernels/strokes/lay.h"

namespace daub {

namespace {

using kernels::Layer;

/// Of one layer's strokes to the next one's.
constexpr float layer_step = 2.15f;
/// Pixels. A narrower stroke is only noise.
constexpr float narrowest = 2.6f;
constexpr float most_cells = 1'000'000;
constexpr float recolor_seconds = 0.05f;

int rounded_up(float value) { return static_cast<int>(std::ceil(value)); }

int claim_count(const kernels::Layers& layers) {
    const Layer& last = layers[layers.count - 1];
    return last.claim(0, last.claim_rows);
}

}  // namespace

kernels::Layers plan_layers(Size frame, const LayerPlan& plan, std::uint32_t seed) {
    const kernels::Float2 extent = extent_of(frame);
    kernels::Layers layers{.count = plan.count};
    float width = std::max(plan.coarsest_width, narrowest * layer_step * layer_step);
    int cells = 0;
    int claims = 0;
    for (int index = 0; index < kernels::most_layers; ++index, width /= layer_step) {
        Layer& layer = layers.layer[index];
        // About half of a quad is paint.
        layer.half_size = kernels::Float2{plan.elongation, 1} * (width / 2);
        layer.spacing = std::sqrt(std::max(
            0.5f * width * width * plan.elongation / (plan.coverage * (index == 0 ? 1 : 0.75f) * Layer::row_pitch),
            extent.x * extent.y / most_cells));
        layer.least_detail = plan.least_detail * (index == 1 ? 0.3f : 1.f);
        const std::uint32_t bits = kernels::hash(seed, index);
        layer.origin =
            (kernels::Float2{kernels::uniform_byte(bits, 0), kernels::uniform_byte(bits, 1)} + Layer::margin) *
            -layer.spacing;
        const kernels::Float2 spanned = (extent - layer.origin) / layer.spacing + Layer::margin;
        layer.columns = rounded_up(spanned.x);
        layer.rows = rounded_up(spanned.y / Layer::row_pitch);
        layer.claim_columns = rounded_up(static_cast<float>(layer.columns) / Layer::claim_side);
        layer.claim_rows = rounded_up(static_cast<float>(layer.rows) * Layer::row_pitch / Layer::claim_side);
        layer.first_cell = std::exchange(cells, cells + layer.columns * layer.rows);
        layer.first_claim = std::exchange(claims, claims + layer.claim_columns * layer.claim_rows);
    }
    return layers;
}

int cell_count(const kernels::Layers& layers) {
    const Layer& last = layers[layers.count - 1];
    return last.first_cell + last.columns * last.rows;
}

StrokePool update_strokes(Pass& pass, const StrokeSettings& settings, const StrokeGuides& guides) {
    Graph& graph = pass.graph;
    const Moment& moment = pass.moment;
    const kernels::Layers& layers = settings.layers;
    const int cells = cell_count(layers);
    // There is room for those that are fading out or hidden.
    const int capacity = (2 * cells + 31) / 32 * 32;
    const kernels::Lens lens = lens_of(moment.side->camera, pass.size);
    const std::uint32_t bits = kernels::hash(settings.seed, static_cast<int>(moment.frame % 65536));
    const kernels::Float2 wander =
        kernels::Float2{kernels::uniform_byte(bits, 0), kernels::uniform_byte(bits, 1)} - 0.5f;
    const auto surfaces = [&] {
        return kernels::Surfaces{graph.read(settings.depth),
                                 graph.read(settings.normal),
                                 graph.read(settings.motion),
                                 lens,
                                 growth(pass.size, settings.motion.size),
                                 wander};
    };
    const auto elapsed = static_cast<float>(moment.elapsed);
    const float fading = std::min(elapsed / settings.fade_seconds, 1.f);

    const auto moved = graph.buffer<kernels::Stroke>(capacity);
    graph.run(
        kernels::AdvanceStrokes{.in = graph.read(pass.memory.stored<kernels::Stroke>("strokes", capacity)),
                                .cut = graph.read(pass.memory.cut()),
                                .surfaces = surfaces(),
                                .palette = guides.palette(graph),
                                .out = graph.write(moved),
                                .layers = layers,
                                .previous = lens_of(moment.camera_before.value_or(Camera{}), pass.size),
                                .in_world = settings.depth && moment.side->camera_is_placed && moment.camera_before,
                                .elapsed = elapsed,
                                .fading = fading,
                                .recolor = 1 - kernels::exp(-elapsed / recolor_seconds),
                                .far_jump = 0.04f * static_cast<float>(pass.size.height)},
        capacity);

    const auto claims = zero_words(graph, claim_count(layers));
    graph.run(kernels::ClaimPlaces{graph.read(moved), graph.modify(claims), layers}, capacity);
    const auto fates = graph.buffer<kernels::Fate>(capacity + cells);
    graph.run(kernels::DecideFates{graph.read(moved), graph.read(claims), surfaces(), guides.palette(graph),
                                   graph.write(fates), layers, settings.seed, settings.is_steady},
              fates.count);
    const auto words = graph.buffer<kernels::FateWord>((fates.count + 31) / 32);
    graph.run(kernels::GatherFates{graph.read(fates), graph.write(words)}, words.count);

    const StrokePool next{graph.buffer<kernels::Stroke>(capacity), pass.memory.recall<kernels::Pool>("pool", 1)};
    const auto census = graph.buffer<kernels::Census>(1);
    graph.run(kernels::AssignSlots{graph.modify(words), graph.modify(next.pool), graph.write(census), capacity}, 1);
    const auto edges = [&](int index) { return graph.read(settings.follows_edges ? guides.edges[index] : Texture{}); };
    graph.run(kernels::LayStrokes{.in = graph.read(moved),
                                  .fates = graph.read(fates),
                                  .words = graph.read(words),
                                  .census = graph.read(census),
                                  .surfaces = surfaces(),
                                  .palette = guides.palette(graph),
                                  .edges = {edges(0), edges(1)},
                                  .guides = graph.read(settings.directions),
                                  .out = graph.write(next.strokes),
                                  .layers = layers,
                                  .seed = settings.seed,
                                  .angle = settings.angle,
                                  .scatter = settings.scatter,
                                  .first_opacity = fading,
                                  .is_steady = settings.is_steady},
              fates.count);
    return next;
}

void remember_strokes(Pass& pass, StrokePool strokes) {
    pass.memory.remember("strokes", strokes.strokes);
    pass.memory.remember("pool", strokes.pool);
}

}  // namespace daub
