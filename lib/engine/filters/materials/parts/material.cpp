#include "engine/filters/materials/parts/material.h"

#include "engine/frame/movement.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "engine/picture/unpack.h"
#include "kernels/materials/anchors.h"

namespace daub {

namespace {

/// Flow over a made-up body would stretch a pattern a little more in each frame. Smoothed, the pattern stays whole.
Texture stiffen(Graph& graph, Texture values, Texture known) {
    constexpr int rows = 90;
    constexpr float reach = 1.2f;
    const auto smoothed = [&](Texture texture) {
        return blur_both(graph, resample(graph, texture, with_rows(texture.size, rows), Sampling::area), reach);
    };
    constexpr float trust = 16;
    return resample(graph, fill_weighted(graph, smoothed(values), smoothed(known), trust), values.size);
}

}  // namespace

kernels::LightPair LightPairOptions::read(const Pass& pass) const {
    const kernels::Lens lens = lens_of(pass.choice(space) == "world" ? pass.moment.side->camera : Camera{}, pass.size);
    return {{normalize(lens.to_view * pass.triple(direction1)), normalize(lens.to_view * pass.triple(direction2))},
            {pass.triple(color1), pass.triple(color2)},
            pass.triple(ambient)};
}

std::vector<Option> LightPairOptions::with(const SelectionOptions& selection, const SurfaceOptions& surface,
                                           std::initializer_list<Option> own) const {
    std::vector<Option> all{selection.matte, selection.ids, selection.id, surface.depth, surface.normal};
    all.insert(all.end(), own);
    all.insert(all.end(), {direction1, color1, direction2, color2, space, ambient});
    return all;
}

Texture base_color(Pass& pass, const Option& albedo) {
    return pass.image(albedo).color ? pass.texture(albedo) : decode_srgb(pass.graph, pass.input());
}

Anchors follow_surfaces(Pass& pass, const SurfaceOptions::Textures& surfaces, Texture matte, const Option& motion) {
    constexpr float settling_seconds = 0.12f;
    Graph& graph = pass.graph;
    const auto elapsed = static_cast<float>(pass.moment.elapsed);
    // Most of a made-up body's speed is the camera's, which swings no hair.
    const float own_share = surfaces.is_inflated ? 0.3f : 1;
    // After a cut nothing was solid, and the rest goes unread.
    const auto was_solid = graph.read(pass.memory.recall("solid", pass.size, 1), Rows::anywhere());
    const auto recalled = [&](std::string_view name) {
        return graph.read(pass.memory.recall_across_cuts(name, pass.size, 3), Rows::anywhere());
    };
    const Texture shift = graph.texture(pass.size, 3);
    const Texture lag = graph.texture(pass.size, 3);
    const Texture known = graph.texture(pass.size, 1);
    const Texture position = graph.texture(pass.size, 3);
    graph.run(kernels::FollowAnchors{graph.write(shift),
                                     graph.write(lag),
                                     graph.write(known),
                                     graph.write(position),
                                     {.depth = graph.read(surfaces.depth), .lens = surfaces.lens},
                                     graph.read(matte),
                                     graph.read(motion_at(graph, pass.image(motion).color, pass.size)),
                                     recalled("anchors"),
                                     recalled("position"),
                                     recalled("lag"),
                                     was_solid,
                                     elapsed > 0 ? own_share / std::max(elapsed, 1e-4f) : 0,
                                     1 - kernels::exp(-elapsed / settling_seconds)},
              Near{matte});
    // What has just come into sight carries on the pattern of its neighbours. The values are 0 where they are not
    // known.
    const auto spread = [&](Texture values) {
        return graph.read(surfaces.is_inflated ? stiffen(graph, values, known) : fill_weighted(graph, values, known));
    };
    const Anchors anchors{
        graph.texture(pass.size, 3), graph.texture(pass.size, 3),
        graph.run(kernels::SelectSolid{graph.read(matte), graph.read(surfaces.depth), graph.write(pass.size, 1)},
                  Near{matte})};
    graph.run(
        kernels::SettleAnchors{graph.write(anchors.places), graph.write(anchors.lag),
                               graph.read(matte, Rows::within(1)), graph.read(position), spread(shift), spread(lag)},
        Near{matte, 1});
    pass.memory.remember("anchors", anchors.places);
    pass.memory.remember("position", position);
    pass.memory.remember("lag", anchors.lag);
    pass.memory.remember("solid", anchors.solid);
    return anchors;
}

}  // namespace daub
