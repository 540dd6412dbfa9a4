#include "engine/filters/materials/parts/backdrop.h"

#include "engine/frame/movement.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/materials/cloak.h"
#include "kernels/mattes/backdrop.h"

namespace daub {
namespace {

constexpr int coarse_rows = 270;

/// 1 where the matte is about two `margin`s away or more.
Texture clear_of(Graph& graph, Texture matte, float margin) {
    return ramp(graph, blur_both(graph, matte, margin), -40, 1.2f);
}

struct Remembered {
    Texture filled;
    Texture sureness;
};

/// `find_behind` gives the background's motion, from what is visible of it.
template <class Kernel, class Behind>
Remembered remember(Pass& pass, Texture picture, Texture matte, float margin, Behind find_behind, double half_life) {
    Graph& graph = pass.graph;
    const Texture visible = clear_of(graph, matte, margin);
    const Texture behind = find_behind(visible);
    // A blur reaches three deviations, and a wide one is two blurs.
    const Near hidden{matte, 4 * margin + 4};
    const auto recalled = [&](std::string_view name, int channels) {
        return graph.read(pass.memory.recall_across_cuts(name, pass.size, channels), Rows::anywhere());
    };
    const Texture color = graph.texture(pass.size, 3);
    const Texture sureness = graph.texture(pass.size, 1);
    graph.run(Kernel{graph.write(color), graph.write(sureness), graph.read(picture), graph.read(visible),
                     graph.read_near(behind, hidden), recalled("background", 3), recalled("sureness", 1),
                     graph.read(pass.memory.cut(), Rows::anywhere()),
                     kernels::exp2(static_cast<float>(-pass.moment.elapsed / half_life))});
    pass.memory.remember("background", color);
    pass.memory.remember("sureness", sureness);
    return {fill_weighted(graph, color, sureness, 2), sureness};
}

}  // namespace

Texture smooth_backdrop(Pass& pass, Texture picture, Texture matte, Texture motion) {
    constexpr double half_life = 4;
    // A margin keeps the characters' soft edges out.
    const float margin = std::max(1.f, static_cast<float>(pass.size.height) / 540);
    const auto behind = [&](Texture visible) { return fill_holes(pass.graph, motion, visible); };
    return remember<kernels::RememberBackground>(pass, picture, matte, margin, behind, half_life).filled;
}

Texture textured_backdrop(Pass& pass, Texture picture, Texture matte, Texture motion) {
    // Errors of the flow add up, so an old memory gives way to the fill.
    constexpr double half_life = 0.5;
    // In frame heights. What the matte misses of the characters must not be remembered as scenery, and they drag the
    // flow along for some way round them.
    constexpr float margin = 0.007f;
    constexpr float flow_margin = 0.016f;
    constexpr float detail_size = 0.03f;
    constexpr float nearest_lender = 0.13f;
    Graph& graph = pass.graph;
    const Size coarse = with_rows(pass.size, coarse_rows);
    const auto rows = static_cast<float>(coarse.height);
    const auto height = static_cast<float>(pass.size.height);
    const auto small = [&](Texture texture) { return resample(graph, texture, coarse, Sampling::area); };
    const auto large = [&](Texture texture) { return resample(graph, texture, pass.size); };

    const Texture behind = large(fill_holes(graph, small(motion), clear_of(graph, small(matte), flow_margin * rows)));
    const auto [filled, sureness] = remember<kernels::RememberSharply>(
        pass, picture, matte, std::max(margin * height, 1.f), [&](Texture) { return behind; }, half_life);
    const Texture blurred = large(blur_both(graph, small(filled), detail_size * rows));
    const Texture lendable = large(ramp(graph, blur_both(graph, small(sureness), flow_margin * rows), 2.5f, -1.45f));
    return graph.run(kernels::BorrowDetail{graph.write(pass.size, 3), graph.read(filled), graph.read(blurred),
                                           graph.read(sureness), graph.read(lendable),
                                           std::max(static_cast<int>(nearest_lender * height), 2)});
}

}  // namespace daub
