#include "engine/frame/flow.h"

#include <algorithm>

#include "engine/frame/confirm_cut.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/motion/consistency.h"
#include "kernels/motion/patch_search_block.h"

namespace daub {

namespace {

/// 1080p and 4K are tracked at 480x270, and 720p at 640x360.
constexpr int most_tracked_pixels = 256'000;
constexpr int most_pixels_for_cuts = 16'000;
constexpr int shortest_side = 8;
constexpr int refinements = 3;
constexpr int relaxations = 3;
constexpr int widest_spread = 8;

using Pyramid = std::vector<Texture>;  ///< finest first

int pixels(Size size) { return size.width * size.height; }

Texture shrink_for_tracking(Graph& graph, Texture picture, const HalfSizes& halves) {
    while (pixels(picture.size) > most_tracked_pixels)
        picture = halves.resample(graph, picture, divided(picture.size, 2));
    return picture;
}

Pyramid make_pyramid(Graph& graph, Texture picture) {
    const Texture luma = graph.run(kernels::TrackedLuma{graph.read(picture), graph.write(picture.size, 1)});
    Pyramid levels{blur_both(graph, luma, .8f)};
    while (std::min(levels.back().size.width, levels.back().size.height) >= 2 * shortest_side ||
           pixels(levels.back().size) > most_pixels_for_cuts) {
        const Texture soft = blur_both(graph, levels.back(), 0.7f);
        levels.push_back(resample(graph, soft, divided(soft.size, 2), Sampling::area));
    }
    return levels;
}

Texture scaled(Graph& graph, Texture flow, kernels::Float2 scale, Texture cut = {}) {
    return graph.run(
        kernels::ScaleFlow{graph.read(flow), graph.read(cut, Rows::anywhere()), graph.write(flow.size, 2), scale});
}

Texture search(Graph& graph, Texture in, Texture other, Texture coarser) {
    const Size grid = divided(in.size, kernels::patch_stride);
    const Texture layout = graph.run(kernels::PatchLayout{
        graph.read(in, Rows::anywhere()), graph.write({grid.width + 2, in.size.height * kernels::patch_stride}, 3)});
    Texture patches =
        coarser ? scaled(graph, resample(graph, coarser, grid), growth(coarser.size, in.size)) : Texture{};
    for (const int neighbour : {4, 1}) {
        const Texture found = graph.texture(grid, 3);
        const kernels::PatchSearch search{.layout = graph.read(layout, Rows::anywhere()),
                                          .other = graph.read(other, Rows::anywhere()),
                                          .guess = graph.read(patches, Rows::anywhere()),
                                          .out = graph.write(found),
                                          .neighbour = neighbour};
        if (graph.is_wide()) {
            graph.run(kernels::SearchPatchesInBlocks{search},
                      (pixels(grid) - 1) / kernels::SearchPatchesInBlocks::patches + 1);
        } else {
            graph.run(kernels::SearchPatches{search});
        }
        patches = found;
    }
    return graph.run(kernels::BlendPatches{graph.read(in), graph.read(other, Rows::anywhere()),
                                           graph.read(patches, Rows::anywhere()), graph.write(in.size, 2)});
}

Texture refine(Graph& graph, Texture in, Texture other, Texture flow) {
    const Rows near = Rows::within(1);
    const Texture matrix = graph.texture(in.size, 3);
    const Texture target = graph.texture(in.size, 2);
    graph.run(kernels::FlowEquations{graph.read(in, near), graph.read(warp(graph, other, flow), near), graph.read(flow),
                                     graph.write(matrix), graph.write(target)});
    const Texture ties =
        graph.run(kernels::FlowTies{graph.read(in, near), graph.read(flow, near), graph.write(in.size, 2)});
    for (int iteration = 0; iteration < relaxations; ++iteration) {
        flow = graph.run(kernels::RelaxFlow{graph.read(flow, near), graph.read(ties, near), graph.read(matrix),
                                            graph.read(target), graph.write(in.size, 2)});
    }
    return flow;
}

/// The flow at each level from `finest` on.
Pyramid track(Graph& graph, const Pyramid& from, const Pyramid& to, std::size_t finest, int rounds) {
    Pyramid flows(from.size());
    Texture flow;
    for (std::size_t level = from.size(); level-- > finest;) {
        flow = search(graph, from[level], to[level], flow);
        for (int round = 0; round < rounds; ++round) flow = refine(graph, from[level], to[level], flow);
        flows[level] = flow;
    }
    return flows;
}

Texture trust(Graph& graph, Texture flow, Texture back) {
    return graph.run(
        kernels::TrustFlow{graph.read(flow), graph.read(back, Rows::anywhere()), graph.write(flow.size, 3)});
}

Texture find_cut(Graph& graph, Texture in, Texture other, Texture flow, Texture back) {
    const Rows near = Rows::within(2);
    const Texture found =
        graph.run(kernels::FoundAgain{graph.read(in, near), graph.read(warp(graph, other, flow), near),
                                      graph.read(trust(graph, flow, back)), graph.read(flow), graph.write(in.size, 2)});
    const Texture shares = resample(graph, found, {1, 1}, Sampling::area);
    const Texture cut = graph.run(kernels::DecideCut{graph.read(shares), graph.write({1, 1}, 1)});
    return confirm_cut(graph, cut, in, other);
}

Texture mend(Graph& graph, Texture color, Texture in, Texture other, Texture flow, Texture back) {
    const Texture guide = graph.run(kernels::TrackedColor{graph.read(color), graph.write_like(color)});
    const Texture checked = trust(graph, flow, back);
    Texture trusted = checked;
    for (int step = widest_spread; step >= 1; step /= 2) {
        const Rows rows = Rows::within(step);
        trusted = graph.run(
            kernels::SpreadTrust{graph.read(trusted, rows), graph.read(guide, rows), graph.write_like(trusted), step});
    }
    const Texture spread = trusted;
    const Texture errors =
        graph.run(kernels::FlowErrors{graph.read(in), graph.read(other, Rows::anywhere()), graph.read(flow),
                                      graph.read(spread), graph.write(in.size, 3)});
    const Rows around = Rows::within(kernels::ChooseFlow::reach);
    return graph.run(kernels::ChooseFlow{graph.read(blur_both(graph, errors, 1.3f), around), graph.read(flow),
                                         graph.read(checked), graph.read(spread, around), graph.write(in.size, 2)});
}

std::size_t level_for_cuts(const Pyramid& levels) {
    std::size_t level = 0;
    while (pixels(levels[level].size) > most_pixels_for_cuts) ++level;
    return level;
}

Flow flow_from(Graph& graph, Texture color, const Pyramid& now, const Pyramid& before, Size size, FlowWanted wanted) {
    const std::size_t coarse = level_for_cuts(now);
    const std::size_t finest = wanted.motion ? 0 : coarse;
    // The way back only checks the way there, so half the size will do.
    const std::size_t finest_back = std::min(finest + 1, coarse);
    const Pyramid there = track(graph, now, before, finest, refinements);
    const Pyramid back = track(graph, before, now, finest_back, 1);

    Flow flow;
    // Too few pixels cannot tell a cut from a movement.
    if (wanted.cut && coarse + 1 < now.size())
        flow.cut = find_cut(graph, now[coarse], before[coarse], there[coarse], back[coarse]);
    if (!wanted.motion) return flow;

    const Texture mended = mend(graph, color, now[0], before[0], there[0], back[finest_back]);
    flow.tracked = scaled(graph, mended, growth(mended.size, size), flow.cut);
    flow.motion = resample(graph, flow.tracked, size);
    flow.luma = now[0];
    flow.luma_before = before[0];
    return flow;
}

}  // namespace

Flow estimate_flow(Graph& graph, Texture picture, const HalfSizes& halves, Memory& memory, FlowWanted wanted) {
    const Texture color = shrink_for_tracking(graph, picture, halves);
    const Pyramid now = make_pyramid(graph, color);
    const std::size_t finest = wanted.motion ? 0 : level_for_cuts(now);

    Pyramid before(now.size());
    bool has_before = true;
    for (std::size_t level = finest; level < now.size(); ++level) {
        const std::string name = "level " + std::to_string(level);
        before[level] = memory.stored(name, now[level].size);
        has_before = has_before && before[level].channels == 1;
        memory.remember(name, now[level]);
    }
    if (!has_before) return {.motion = zeros(graph, picture.size, 2)};

    return flow_from(graph, color, now, before, picture.size, wanted);
}

Texture warp(Graph& graph, Texture other, Texture flow) {
    return graph.run(kernels::Warp{graph.read(other, Rows::anywhere()), graph.read(flow), graph.write_like(other)});
}

Size tracking_size(Size picture) {
    while (pixels(picture) > most_tracked_pixels) picture = divided(picture, 2);
    return picture;
}

Flow flow_between(Graph& graph, Texture picture, Texture other, FlowWanted wanted) {
    return flow_from(graph, picture, make_pyramid(graph, picture), make_pyramid(graph, other), picture.size, wanted);
}

}  // namespace daub
