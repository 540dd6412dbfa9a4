#include "engine/ops/resample.h"

#include <algorithm>
#include <cmath>

#include "kernels/basic/enlarge.h"
#include "kernels/basic/resample.h"
#include "kernels/basic/resample_wide.h"
#include "kernels/basic/shrink.h"

namespace daub {

namespace {

bool is_wide(Sampling sampling, kernels::AxisMap map) {
    return sampling == Sampling::cubic || ((sampling == Sampling::area || sampling == Sampling::tent) && map.scale > 1);
}

kernels::WideFilter wide_filter(kernels::AxisMap map, Sampling sampling) {
    const bool cubic = sampling == Sampling::cubic;
    const float stretch = std::max(map.scale, 1.f);
    if (sampling == Sampling::tent) return {map, false, stretch, static_cast<int>(std::ceil(stretch)), true};
    return {map, cubic, stretch, static_cast<int>(std::ceil(cubic ? 2 * stretch : (stretch + 1) / 2))};
}

Texture change_height(Graph& graph, Texture texture, int height, Sampling sampling) {
    if (texture.size.height == height) return texture;
    const kernels::AxisMap map = centers(texture.size.height, height, sampling);
    const kernels::Output out = graph.write({texture.size.width, height}, texture.channels);
    if (is_wide(sampling, map)) {
        const kernels::WideFilter filter = wide_filter(map, sampling);
        return graph.run(kernels::FilterRows{
            graph.read(texture, {filter.radius - 1, filter.radius, map.scale, map.offset}), out, filter});
    }
    const bool point = sampling == Sampling::point;
    const Texture result = graph.run(
        kernels::ResampleRows{graph.read(texture, {0, point ? 0 : 1, map.scale, map.offset}), out, map, point, false});
    if (point && height % (2 * texture.size.height) == 0) graph.offer(Graph::Shortcut::distinct_rows, result, texture);
    return result;
}

Texture change_width(Graph& graph, Texture texture, int width, Sampling sampling) {
    if (texture.size.width == width) return texture;
    const kernels::AxisMap map = centers(texture.size.width, width, sampling);
    if (!is_wide(sampling, map)) return resample_columns(graph, texture, width, map, sampling == Sampling::point);
    const kernels::WideFilter filter = wide_filter(map, sampling);
    return graph.run(
        kernels::FilterColumns{graph.read(texture, {}, {filter.radius - 1, filter.radius, map.scale, map.offset}),
                               graph.write({width, texture.size.height}, texture.channels), filter});
}

}  // namespace

kernels::AxisMap centers(double from, int to, Sampling sampling) {
    const double scale = from / to;
    return {static_cast<float>(scale), static_cast<float>(scale / 2 - (sampling == Sampling::point ? 0 : 0.5))};
}

Texture resample_columns(Graph& graph, Texture texture, int width, kernels::AxisMap map, bool point) {
    const kernels::Input in = graph.read(texture, {}, {0, point ? 0 : 1, map.scale, map.offset});
    const kernels::Output out = graph.write({width, texture.size.height}, texture.channels);
    if (map.scale == 1 && !point) return graph.run(kernels::ShiftColumns{in, out, kernels::tap_at(map.offset, 0)});
    if (point && map.scale == 4 && map.offset == 2) return graph.run(kernels::EveryFourthColumn{in, out});
    if (map.scale == 0.5f || map.scale == 0.25f)
        return graph.run(kernels::EnlargeColumns{in, out, map.scale == 0.5f ? 1 : 2, map.offset, point});
    return graph.run(kernels::ResampleColumns{in, out, map, point});
}

Texture resample(Graph& graph, Texture texture, Size size, Sampling sampling) {
    if (!texture) return texture;
    for (const int factor : {2, 4}) {
        const bool averages = sampling == Sampling::area || (sampling == Sampling::linear && factor == 2);
        if (!averages || texture.size != Size{size.width * factor, size.height * factor}) continue;
        const Rows rows{0, factor - 1, static_cast<float>(factor), 0};
        return graph.run(kernels::Shrink{graph.read(texture, rows, rows), graph.write(size, texture.channels), factor});
    }
    // Columns cost more than rows, so they are done where the rows are fewest.
    if (size.height < texture.size.height) {
        return change_width(graph, change_height(graph, texture, size.height, sampling), size.width, sampling);
    }
    return change_height(graph, change_width(graph, texture, size.width, sampling), size.height, sampling);
}

Image resample(Graph& graph, const Image& image, Size size, Sampling sampling) {
    return image.each([&](Texture texture) { return resample(graph, texture, size, sampling); });
}

Texture tile(Graph& graph, Texture texture, Size size, float times) {
    if (!texture || (times == 1 && texture.size == size)) return texture;
    const kernels::AxisMap across = centers(double{times} * texture.size.width, size.width, Sampling::linear);
    const kernels::AxisMap down = centers(double{times} * texture.size.height, size.height, Sampling::linear);
    const Texture wide = graph.run(kernels::TileColumns{
        graph.read(texture), graph.write({size.width, texture.size.height}, texture.channels), across});
    return graph.run(kernels::ResampleRows{graph.read(wide, Rows::anywhere()), graph.write(size, texture.channels),
                                           down, down.scale == 1, true});
}

Size with_rows(Size frame, int rows) {
    if (frame.height <= rows) return frame;
    return {std::max(static_cast<int>((std::int64_t{frame.width} * rows + frame.height / 2) / frame.height), 1), rows};
}

}  // namespace daub
