#include "engine/frame/matte_edges.h"

#include <algorithm>
#include <cmath>

#include "core/side_inputs.h"
#include "engine/ops/channels.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/mattes/edges.h"
#include "kernels/motion/pyramid.h"

namespace daub {
namespace {

/// 0.5 at the thing's edge, rising by `slope` for each logit.
Texture share_of(Graph& graph, Texture field, float slope) {
    const float per_code = slope / FieldCoding::codes_a_logit;
    return ramp(graph, field, 255 * per_code, 0.5f - FieldCoding::zero * per_code);
}

/// The weights were chosen by the overlap with known silhouettes, and by eye.
struct Weighing {
    float prior;
    float votes;
};
constexpr Weighing broad_weighing{.prior = 1, .votes = 1.5f};
constexpr Weighing fine_weighing{.prior = 3, .votes = 1.5f};

Texture vote(Graph& graph, Texture prior, Texture belief, Texture guide, Size step, Weighing weighing) {
    constexpr float alike = 0.06f;
    const Rows rows = Rows::within(kernels::VoteByColor::radius * step.height);
    return graph.run(kernels::VoteByColor{.prior = graph.read(prior),
                                          .belief = graph.read(belief, rows),
                                          .guide = graph.read(guide, rows),
                                          .out = graph.write_like(prior),
                                          .step_x = step.width,
                                          .step_y = step.height,
                                          .likeness = 1 / (alike * alike),
                                          .prior_weight = weighing.prior,
                                          .vote_weight = weighing.votes});
}

/// Evens out contrast, so that dark footage has edges too.
Texture guide_of(Graph& graph, Texture picture) {
    return graph.run(kernels::TrackedColor{graph.read(picture), graph.write_like(picture)});
}

/// Where the model's mask puts the thing, and how surely. Its edge is mostly good to half a cell, but it may web
/// over a gap between limbs.
Texture prior_of(Graph& graph, Texture field, Size size, kernels::Float2 cell) {
    constexpr float share_a_logit = 0.16f;
    constexpr float usual_cells = 0.35f;
    constexpr float rare_cells = 1.3f;
    constexpr float rare_share = 0.15f;
    constexpr float least_pixels = 0.7f;
    const Texture stated = share_of(graph, resample(graph, field, size, Sampling::tent), share_a_logit);
    const auto spread = [&](float cells) {
        return blur_both(graph, stated, std::max(cells * cell.x, least_pixels), std::max(cells * cell.y, least_pixels));
    };
    return add(graph, spread(usual_cells), spread(rare_cells), 1 - rare_share, rare_share);
}

}  // namespace

Texture raw_matte(Graph& graph, Texture field, Size size) {
    constexpr float steep = 1000;
    // Just under 0.5, so that a logit of 0 is outside.
    return ramp(graph, share_of(graph, resample(graph, field, size), 1), steep, -0.5001f * steep);
}

Texture refined_matte(Graph& graph, Texture field, Size cells, Texture picture) {
    constexpr int most_rows = 720;
    Texture small = picture;
    while (small.size.height > most_rows) small = resample(graph, small, divided(small.size, 2), Sampling::area);
    const Size size = small.size;
    const kernels::Float2 cell = growth(cells, size);

    const Texture prior = prior_of(graph, field, size, cell);
    const Texture guide = guide_of(graph, small);
    Texture belief = prior;
    for (const float cells_between_taps : {1.2f, 0.6f}) {
        const auto step_of = [&](float pixels) {
            return std::max(static_cast<int>(std::lround(cells_between_taps * pixels)), 1);
        };
        belief = vote(graph, prior, belief, guide, {step_of(cell.x), step_of(cell.y)}, broad_weighing);
    }

    // Smoothing leaves no specks, and a last vote at full size puts the edge back on the picture's.
    const float speck = std::max(0.3f * cell.y, 0.9f);
    const Texture smooth = resample(graph, blur_both(graph, belief, speck), picture.size);
    const int reach = std::max(picture.size.height / most_rows, 1);
    const Texture fitted = vote(graph, smooth, smooth, guide_of(graph, picture), {reach, reach}, fine_weighing);
    // The blur's tails are cut off, so that the matte is exactly 0 and 1 away from its edge.
    constexpr float softness = 0.7f;
    constexpr float tail = 0.1f;
    return ramp(graph, blur_both(graph, fitted, softness * static_cast<float>(reach)), 1 / (1 - 2 * tail),
                -tail / (1 - 2 * tail));
}

Texture antialiased_matte(Graph& graph, Texture mask, Texture picture) {
    constexpr float pixel_filter = 0.6f;
    const Rows rows = Rows::within(kernels::CoverByColor::radius);
    return graph.run(kernels::CoverByColor{graph.read(blur_both(graph, mask, pixel_filter), rows),
                                           graph.read(picture, rows), graph.write_like(mask)});
}

}  // namespace daub
