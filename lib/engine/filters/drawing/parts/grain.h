#pragma once

#include "engine/filters/pass.h"
#include "kernels/drawing/flow_lines.h"

namespace daub {

/// `-tensor`, for filters that follow a picture's grain.
Option tensor_option();

/// The slopes' products, smoothed by a Gaussian of `sigma` pixels.
Texture structure_tensor(Graph& graph, Texture picture, float sigma);

/// The option's tensor at the picture's size, or else the picture's own.
Texture tensor_for(Pass& pass, const Option& tensor, Texture picture);

/// The unit direction along the grain at each pixel.
Texture grain_directions(Graph& graph, Texture tensor);

/// A Gaussian's weights, which add up to 1.
kernels::LineTaps gaussian_taps(float sigma, int count, float step);

/// A Gaussian of `sigma` pixels along the curves of the grain.
Texture blur_along_grain(Graph& graph, Texture texture, Texture directions, float sigma);

}  // namespace daub
