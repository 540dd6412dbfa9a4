#include "engine/device/layout.h"

#include <algorithm>

#include "kernels/dialect/textures.h"

namespace daub {
namespace {

/// The floats from one channel of a row to the next.
int channel_stride(int width) {
    // A multiple of 128 bytes for coalescing, but not of 512, which would put a column into few cache sets.
    const int stride = (width + 2 * kernels::apron + 31) / 32 * 32;
    return stride % 128 == 0 ? stride + 32 : stride;
}

}  // namespace

std::size_t value_bytes(const Graph::Resource& resource) {
    return std::size_t{1} * resource.size.width * resource.size.height * resource.channels * resource.element_bytes;
}

std::size_t storage_bytes(const Graph::Resource& resource, int rows) {
    if (resource.kind != Graph::Kind::texture) return std::size_t{1} * resource.size.width * resource.element_bytes;
    // Two vectors may be loaded from the last pixel on.
    return (std::size_t{1} * channel_stride(resource.size.width) * resource.channels * rows + 2 * kernels::apron) *
           sizeof(float);
}

kernels::View storage_view(const Graph::Resource& resource, void* memory, int rows) {
    if (resource.kind != Graph::Kind::texture) return plane_view(resource, {static_cast<std::byte*>(memory), 0});
    const int stride = channel_stride(resource.size.width);
    // Two aprons in, so that the first pixel of every row starts a 128-byte line.
    return {.data = static_cast<float*>(memory) + 2 * kernels::apron,
            .width = resource.size.width,
            .height = resource.size.height,
            .channels = resource.channels,
            .row_mask = rows < resource.size.height ? rows - 1 : -1,
            .row_stride = stride * resource.channels,
            .channel_stride = resource.channels == 1 ? 0 : stride};
}

kernels::View plane_view(const Graph::Resource& resource, Plane plane) {
    return {.data = plane.data,
            .width = resource.size.width,
            .height = resource.size.height,
            .channels = resource.element_bytes,
            .row_mask = -1,
            .row_stride = static_cast<int>(plane.stride)};
}

void fill_aprons(const kernels::View& texture, int y) {
    for (int channel = 0; channel < texture.channels; ++channel) {
        float* row = kernels::Output{texture}.row(y, channel);
        const float first = row[0];
        const float last = row[texture.width - 1];
        std::fill_n(row - kernels::apron, kernels::apron, first);
        std::fill_n(row + texture.width, kernels::apron, last);
    }
}

}  // namespace daub
