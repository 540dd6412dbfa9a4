#pragma once

#include "engine/ops/image.h"

namespace daub {

/// A Gaussian along `sigma`, whose length is the standard deviation in pixels.
Texture blur(Graph& graph, Texture texture, kernels::Float2 sigma);

/// Across and then down.
Texture blur_both(Graph& graph, Texture texture, float sigma);
Texture blur_both(Graph& graph, Texture texture, float across, float down);

/// Adds `amount` x (4 x the pixel - its four neighbours `offset` pixels away).
Texture sharpen(Graph& graph, Texture texture, float offset, float amount);

/// The rows that bilinear taps up to `pixels` above and below touch.
Rows rows_within(float pixels);

}  // namespace daub
