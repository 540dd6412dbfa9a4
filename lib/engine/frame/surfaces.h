#pragma once

#include "core/side_inputs.h"
#include "engine/ops/image.h"
#include "kernels/dialect/view.h"

namespace daub {

inline kernels::Float3 narrow(const Triple& v) {
    return {static_cast<float>(v[0]), static_cast<float>(v[1]), static_cast<float>(v[2])};
}

kernels::Lens lens_of(const Camera& camera, Size size);

/// Right, up and back, for something that looks along `forward` and is turned about that by `degrees`.
kernels::Matrix3 facing(kernels::Float3 forward, kernels::Float3 world_up, float degrees);

/// The stored passes, in our conventions and at the working size.
PerPass<Texture> unpack_passes(Graph& graph, const SideInputs& side, Size size);
/// Adds those that follow from the others and the cameras.
void derive_passes(Graph& graph, const SideInputs& side, PerPass<Texture>& passes);

Texture normals_from_depth(Graph& graph, Texture depth, const kernels::Lens& lens);

/// The motion of things that stand still, at the depth's size. The previous camera must be known.
Texture camera_motion(Graph& graph, const SideInputs& side, Texture depth);

}  // namespace daub
