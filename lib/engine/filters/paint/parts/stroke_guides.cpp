#include "engine/filters/paint/parts/stroke_guides.h"

#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/strokes/direction.h"

namespace daub {

namespace {

Texture halve(Graph& graph, Texture texture) {
    return resample(graph, texture, divided(texture.size, 2), Sampling::area);
}

Texture edge_directions(Graph& graph, Texture picture) {
    return graph.run(kernels::EdgeDirections{graph.read(picture, Rows::within(1)), graph.write(picture.size, 2)});
}

/// Carries the directions of a few lines everywhere; the nearest count most.
Texture spread(Graph& graph, Texture directions) {
    const Texture soft = blur_both(graph, directions, 1.5f);
    if (std::max(soft.size.width, soft.size.height) <= 2) return soft;
    return add(graph, as_color(graph, soft), spread(graph, halve(graph, soft)), 1, 0.1f);
}

}  // namespace

StrokeGuides::StrokeGuides(Graph& graph, Texture picture, const HalfSizes& halves, Size frame,
                           const kernels::Layers& layers)
    : frame_(frame) {
    // A stroke's colour is the mean over about a third of its width.
    Texture level = picture;
    float pixel = growth(picture.size, frame).y;
    for (int index = kernels::most_layers - 1; index >= 0; --index) {
        const float deviation = 0.3f * layers.layer[index].half_size.y;
        for (; 2 * pixel <= 2.4f * deviation && level.size.height > 1; pixel *= 2)
            level = halves.resample(graph, level, divided(level.size, 2));
        colors[index] = level = blur_both(graph, level, 0.7f * deviation / pixel);
    }
    const Size size = colors[1].size;
    const Texture fine = resample(graph, colors[2], size, Sampling::area);
    const Texture added = graph.run(kernels::AddedDetail{
        graph.read(resample(graph, colors[0], size)), graph.read(colors[1]), graph.read(fine), graph.write(size, 2)});
    const float width = layers.layer[1].half_size.y * growth(frame_, size).y;
    detail = blur_both(graph, halve(graph, added), 0.25f * width);
    usual_detail = resample(graph, detail, {1, 1}, Sampling::area);
    edges[1] = blur_both(graph, halve(graph, edge_directions(graph, colors[1])), 0.3f * width);
    edges[0] = blur_both(graph, halve(graph, halve(graph, edges[1])), 0.5f * width);
}

kernels::Palette StrokeGuides::palette(Graph& graph) const {
    return {{graph.read(colors[0]), graph.read(colors[1]), graph.read(colors[2])},
            graph.read(detail),
            graph.read(usual_detail),
            extent_of(frame_)};
}

Texture artist_directions(Graph& graph, Size frame, Texture map, const Image& lines, const HalfSizes& halves) {
    const Size size = with_rows(frame, 135);
    Texture directions;
    if (lines.color) {
        // Lines of any colour show against transparency.
        Texture drawn = as_color(graph, lines.color);
        if (lines.alpha) drawn = add(graph, multiply(graph, drawn, lines.alpha), lines.alpha);
        const Texture edges = edge_directions(graph, blur_both(graph, halves.resample(graph, drawn, size), 1));
        directions = graph.run(kernels::UnitDirections{graph.read(spread(graph, edges)), graph.write(size, 2)});
    }
    if (!map) return directions;
    const Texture given = graph.run(
        kernels::UnpackDirections{graph.read(resample(graph, map, size, Sampling::point)), graph.write(size, 2)});
    return directions ? add(graph, as_color(graph, given), directions, 1, 0.2f) : given;
}

}  // namespace daub
