#pragma once

#include "engine/ops/image.h"

namespace daub {

Texture fill(Graph& graph, Size size, float value);
Texture zeros(Graph& graph, Size size, int channels);
Texture channel(Graph& graph, Texture texture, int index);
/// Gives a two-channel texture a third of 0; leaves the others as they are.
Texture as_color(Graph& graph, Texture texture);
/// Luminance times a colour; one channel if the colour is a grey.
Texture colorize(Graph& graph, Texture texture, kernels::Float3 color = {1, 1, 1});
Texture multiply(Graph& graph, Texture a, Texture b);
/// `b` may have any size.
Texture add(Graph& graph, Texture a, Texture b, float a_scale = 1, float b_scale = 1);
/// From `before` to `after` by strength x mask. All have one size; the mask is optional.
Image fade(Graph& graph, const Image& before, const Image& after, float strength, Texture mask);

}  // namespace daub
