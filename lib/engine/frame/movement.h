#pragma once

#include "core/side_inputs.h"
#include "engine/frame/state.h"
#include "engine/ops/image.h"
#include "kernels/dialect/homography.h"

namespace daub {

/// For a texture of `size` that shows a frame of `frame`'s shape.
kernels::Canvas canvas_of(Size size, Size frame);

/// The motion pass at another size, in the pixels of that.
Texture motion_at(Graph& graph, Texture motion, Size size);

/// How the background moves as a whole. The matte and the sky are left out of it; both are optional.
Buffer<kernels::Guess> overall_movement(Graph& graph, Texture motion, Texture matte, Texture depth);

/// What moves against the background. Needs the motion pass; depth and two cameras make it exact.
Texture motion_matte(Graph& graph, const SideInputs& side, const PerPass<Texture>& passes);

/// Of a motion matte, only the few large regions that could be characters. With a `memory`, they must also last.
Texture likely_characters(Graph& graph, Texture moving, Texture motion, Memory* memory, double elapsed);

}  // namespace daub
