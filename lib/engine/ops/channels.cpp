#include "engine/ops/channels.h"

#include <algorithm>

#include "engine/ops/resample.h"
#include "kernels/basic/add.h"
#include "kernels/basic/channels.h"
#include "kernels/basic/colorize.h"
#include "kernels/basic/fade.h"
#include "kernels/basic/multiply.h"

namespace daub {

namespace {

Texture fade(Graph& graph, Texture before, Texture after, float strength, Texture mask) {
    if (before.channels != after.channels) {
        before = as_color(graph, before);
        after = as_color(graph, after);
    }
    return graph.run(kernels::Fade{graph.read(before), graph.read(after), graph.read(mask),
                                   graph.write(after.size, std::max(before.channels, after.channels)), strength});
}

}  // namespace

Texture fill(Graph& graph, Size size, float value) { return graph.run(kernels::Fill{graph.write(size, 1), {value}}); }

Texture zeros(Graph& graph, Size size, int channels) {
    return graph.run(kernels::Fill{graph.write(size, channels), {}});
}

Texture channel(Graph& graph, Texture texture, int index) {
    if (texture.channels == 1) return texture;
    return graph.run(kernels::CopyChannels{graph.read(texture), graph.write(texture.size, 1), index});
}

Texture as_color(Graph& graph, Texture texture) {
    if (texture.channels != 2) return texture;
    return graph.run(kernels::CopyChannels{graph.read(texture), graph.write(texture.size, 3), 0});
}

Texture colorize(Graph& graph, Texture texture, kernels::Float3 color) {
    const bool grey = color.x == color.y && color.y == color.z;
    if (grey && color.x == 1 && texture.channels == 1) return texture;
    if (const Texture ready = graph.shortcut(Graph::Shortcut::luminance, texture); ready && grey && color.x == 1)
        return ready;
    return graph.run(kernels::Colorize{graph.read(texture), graph.write(texture.size, grey ? 1 : 3), color});
}

Texture multiply(Graph& graph, Texture a, Texture b) {
    return graph.run(kernels::Multiply{graph.read_in_place(a), graph.read(b),
                                       graph.write(a.size, std::max(a.channels, b.channels))});
}

Texture add(Graph& graph, Texture a, Texture b, float a_scale, float b_scale) {
    b = as_color(graph, resample(graph, b, {a.size.width, std::min(a.size.height, b.size.height)}));
    const kernels::AxisMap rows = centers(b.size.height, a.size.height);
    return graph.run(kernels::Add{graph.read_in_place(a),
                                  graph.read(b, {0, rows.scale == 1 ? 0 : 1, rows.scale, rows.offset}),
                                  graph.write(a.size, std::max(a.channels, b.channels)), rows, a_scale, b_scale});
}

Image fade(Graph& graph, const Image& before, const Image& after, float strength, Texture mask) {
    if (before == after || (strength == 1 && !mask)) return after;
    Image faded{fade(graph, before.color, after.color, strength, mask), after.alpha};
    if (before.alpha != after.alpha) {
        const Texture opaque = fill(graph, after.color.size, 1);
        faded.alpha =
            fade(graph, before.alpha ? before.alpha : opaque, after.alpha ? after.alpha : opaque, strength, mask);
    }
    return faded;
}

}  // namespace daub
