#pragma once

#include "engine/ops/image.h"
#include "kernels/dialect/axis.h"

namespace daub {

/// `tent` is linear sampling that widens as the picture shrinks.
enum class Sampling { linear, point, area, cubic, tent };

/// Where the centres of `to` pixels lie among `from` pixels.
kernels::AxisMap centers(double from, int to, Sampling sampling = Sampling::linear);

/// Rounded up.
inline Size divided(Size size, int ratio) {
    return {(size.width + ratio - 1) / ratio, (size.height + ratio - 1) / ratio};
}

/// The size of a frame's shape that has `rows` rows, or the frame's if that is smaller.
Size with_rows(Size frame, int rows);

inline kernels::Float2 extent_of(Size size) {
    return {static_cast<float>(size.width), static_cast<float>(size.height)};
}

/// What distances in pixels are multiplied by from one size to the other.
inline kernels::Float2 growth(Size from, Size to) {
    return {static_cast<float>(to.width) / static_cast<float>(from.width),
            static_cast<float>(to.height) / static_cast<float>(from.height)};
}

// An empty texture, or one that already has the size, comes back as it is.
Texture resample(Graph& graph, Texture texture, Size size, Sampling sampling = Sampling::linear);
Image resample(Graph& graph, const Image& image, Size size, Sampling sampling = Sampling::linear);

/// Repeats a texture `times` across and down, with linear sampling that wraps.
Texture tile(Graph& graph, Texture texture, Size size, float times);

/// Changes the width alone, sampling where `map` says.
Texture resample_columns(Graph& graph, Texture texture, int width, kernels::AxisMap map, bool point = false);

}  // namespace daub
