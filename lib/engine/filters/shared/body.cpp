#include "engine/filters/shared/body.h"

#include "engine/frame/movement.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/mattes/body.h"
#include "kernels/motion/pyramid.h"

namespace daub {
namespace {

constexpr int swelling_rows = 270;

/// From coarse to fine, since each step reaches only one pixel further.
Texture swell(Graph& graph, Texture matte) {
    constexpr int fewest_rows = 12;
    constexpr int steps = 20;
    Texture swelling;
    if (matte.size.height > fewest_rows)
        swelling =
            resample(graph, swell(graph, resample(graph, matte, divided(matte.size, 2), Sampling::area)), matte.size);
    for (int step = 0; step < steps; ++step) {
        swelling = graph.run(kernels::Swell{graph.read(swelling, Rows::within(1)), graph.read(matte),
                                            graph.write_like(matte), step == 0 ? 4.f : 1.f});
    }
    return swelling;
}

}  // namespace

Texture moments_of(Graph& graph, Texture matte) {
    constexpr int rows = 90;
    const Texture small = resample(graph, matte, with_rows(matte.size, rows), Sampling::area);
    const Texture weighed = graph.run(kernels::WeighPlaces{
        graph.read(small), graph.write(small.size, kernels::WeighPlaces::channels), canvas_of(small.size, matte.size)});
    return resample(graph, weighed, {1, 1}, Sampling::area);
}

Texture stature_of(Pass& pass, Texture matte, bool remembers) {
    constexpr double half_life = 0.25;
    Graph& graph = pass.graph;
    const Texture before = remembers ? pass.memory.recall("stature", {1, 1}, 1) : Texture{};
    const Texture stature = graph.run(kernels::MeasureStature{
        graph.read(moments_of(graph, matte), Rows::anywhere()), graph.read(before, Rows::anywhere()),
        graph.write({1, 1}, 1), static_cast<float>(pass.size.width) / static_cast<float>(pass.size.height),
        kernels::exp2(static_cast<float>(-pass.moment.elapsed / half_life))});
    if (remembers) pass.memory.remember("stature", stature);
    return stature;
}

SurfaceOptions::Textures inflate_body(Pass& pass, Texture matte, float relief, bool remembers) {
    constexpr float detail_heights = 0.0016f;
    constexpr float relief_depth = 7;
    Graph& graph = pass.graph;
    const Texture swelling = blur_both(
        graph, swell(graph, resample(graph, matte, with_rows(matte.size, swelling_rows), Sampling::area)), 0.8f);
    const Texture slope =
        graph.run(kernels::SlopeOfSwelling{graph.read(swelling, Rows::within(1)), graph.write(swelling.size, 3)});
    const float detail = std::max(detail_heights * static_cast<float>(pass.size.height), 0.8f);
    const Texture brightness = graph.run(kernels::TrackedLuma{graph.read(pass.input()), graph.write(pass.size, 1)});

    const kernels::Lens lens = lens_of(pass.moment.side->camera, pass.size);
    const Texture slopes = resample(graph, slope, pass.size);
    const Texture depth =
        graph.run(kernels::PlaceBody{.out = graph.write(pass.size, 1),
                                     .matte = graph.read(matte),
                                     .slope = graph.read_near(slopes, Near{matte}),
                                     .stature = graph.read(stature_of(pass, matte, remembers), Rows::anywhere()),
                                     .focal = lens.focal.y,
                                     .pixels_a_height = growth(slope.size, pass.size).y});
    const Texture normal =
        graph.run(kernels::FaceBody{.out = graph.write(pass.size, 3),
                                    .slope = graph.read(slopes),
                                    .relief = graph.read(blur_both(graph, brightness, detail), Rows::within(1)),
                                    .to_world = lens.to_world,
                                    .relief_scale = relief * relief_depth * detail});
    return {depth, normal, lens, true};
}

Texture beneath_material(Pass& pass, Texture matte, const SurfaceOptions::Textures& body) {
    if (!body.is_inflated && pass.moment.side->matte_edges != MatteEdges::soft) return pass.input();
    const Rows rows = Rows::within(kernels::ClearFringe::radius);
    return pass.graph.run(kernels::ClearFringe{pass.graph.read(pass.input(), rows), pass.graph.read(matte, rows),
                                               pass.graph.write(pass.size, 3)});
}

SurfaceOptions::Textures BodyOptions::read(Pass& pass, Texture matte, bool remembers) const {
    if (!pass.image(surface.depth).color || !pass.image(surface.normal).color)
        return inflate_body(pass, matte, pass.number(relief), remembers);
    SurfaceOptions::Textures found = surface.read(pass);
    if (pass.moment.side->matte_edges != MatteEdges::soft) return found;
    Graph& graph = pass.graph;
    for (Texture* texture : {&found.depth, &found.normal}) {
        *texture = graph.run(kernels::WidenSurface{graph.read(*texture, Rows::within(1)),
                                                   graph.read(matte, Rows::within(1)), graph.write_like(*texture)});
    }
    return found;
}

}  // namespace daub
