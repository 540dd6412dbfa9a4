#pragma once
// How textures and buffers lie in memory, which is the same on every device.

#include "engine/device/graph.h"

namespace daub {

/// The bytes of a texture's or a buffer's values, without padding.
std::size_t value_bytes(const Graph::Resource& resource);

/// The memory of a texture or buffer that holds `rows` rows.
std::size_t storage_bytes(const Graph::Resource& resource, int rows);

/// The view of a texture or buffer stored at `memory`. A strip's `rows` is a power of two.
kernels::View storage_view(const Graph::Resource& resource, void* memory, int rows);

/// The view of a host plane, or of its copy on a device.
kernels::View plane_view(const Graph::Resource& resource, Plane plane);

/// Repeats the edge values of a texture's row into its aprons.
void fill_aprons(const kernels::View& texture, int y);

}  // namespace daub
