#include "engine/device/cuda/transfer.h"

#include <bit>
#include <cstring>
#include <utility>

namespace daub::cuda {
namespace {

bool can_copy_directly(Context& context, Plane host, std::size_t row_bytes, int rows) {
    // Below this, a call to the driver costs more than copying on the host.
    constexpr std::size_t fewest_bytes = 1 << 15;
    if (row_bytes * rows < fewest_bytes || host.stride < static_cast<std::ptrdiff_t>(row_bytes)) return false;
    FrameMemory* memory = FrameMemory::holding(host.data, host.stride * (rows - 1) + row_bytes);
    return memory != nullptr && context.pin(*memory);
}

}  // namespace

void Transfer::arrange(Context& context, const Graph& graph, const Plan& plan, Graph::Kind kind,
                       std::vector<kernels::View>& views) {
    constexpr std::size_t sector = 32;
    staged_.clear();
    direct_.clear();
    for (int id = 0; id < static_cast<int>(graph.resources().size()); ++id) {
        const Graph::Resource& resource = graph.resources()[id];
        if (resource.kind != kind || !plan.is_used[id]) continue;
        const std::size_t row_bytes = std::size_t{1} * resource.size.width * resource.element_bytes;
        (can_copy_directly(context, resource.host, row_bytes, resource.size.height) ? direct_ : staged_)
            .push_back(
                {id, resource.host, row_bytes, (row_bytes + sector - 1) / sector * sector, resource.size.height});
    }
    bytes_ = 0;
    for (std::vector<Piece>* pieces : {&staged_, &direct_}) {
        staged_bytes_ = bytes_;
        for (Piece& piece : *pieces) piece.offset = std::exchange(bytes_, bytes_ + piece.pitch * piece.rows);
    }
    pinned_.reserve(staged_bytes_, [&](std::size_t bytes) { return context.pinned_memory(bytes); });
    device_.reserve(bytes_, [&](std::size_t bytes) { return context.device_memory(bytes); });
    for (const std::vector<Piece>* pieces : {&staged_, &direct_}) {
        for (const Piece& piece : *pieces) {
            views[piece.resource] = plane_view(graph.resources()[piece.resource],
                                               {device_.at(piece.offset), static_cast<std::ptrdiff_t>(piece.pitch)});
        }
    }
}

CUdeviceptr Transfer::on_device(std::size_t offset) const { return std::bit_cast<CUdeviceptr>(device_.at(offset)); }

void Transfer::upload(CUstream stream) {
    constexpr const char* doing = "uploading a frame";
    for (const Piece& piece : direct_) {
        const CUDA_MEMCPY2D copy{.srcMemoryType = CU_MEMORYTYPE_HOST,
                                 .srcHost = piece.host.data,
                                 .srcPitch = static_cast<std::size_t>(piece.host.stride),
                                 .dstMemoryType = CU_MEMORYTYPE_DEVICE,
                                 .dstDevice = on_device(piece.offset),
                                 .dstPitch = piece.pitch,
                                 .WidthInBytes = piece.row_bytes,
                                 .Height = static_cast<std::size_t>(piece.rows)};
        check(driver().cuMemcpy2DAsync(&copy, stream), doing);
    }
    if (staged_bytes_ == 0) return;
    for (const Piece& piece : staged_) {
        for (int y = 0; y < piece.rows; ++y)
            std::memcpy(pinned_.at(piece.offset + y * piece.pitch), piece.host.data + y * piece.host.stride,
                        piece.row_bytes);
    }
    check(driver().cuMemcpyHtoDAsync(on_device(0), pinned_.at(0), staged_bytes_, stream), doing);
}

void Transfer::download(CUstream stream) {
    constexpr const char* doing = "downloading a frame";
    for (const Piece& piece : direct_) {
        const CUDA_MEMCPY2D copy{.srcMemoryType = CU_MEMORYTYPE_DEVICE,
                                 .srcDevice = on_device(piece.offset),
                                 .srcPitch = piece.pitch,
                                 .dstMemoryType = CU_MEMORYTYPE_HOST,
                                 .dstHost = piece.host.data,
                                 .dstPitch = static_cast<std::size_t>(piece.host.stride),
                                 .WidthInBytes = piece.row_bytes,
                                 .Height = static_cast<std::size_t>(piece.rows)};
        check(driver().cuMemcpy2DAsync(&copy, stream), doing);
    }
    if (staged_bytes_ > 0) check(driver().cuMemcpyDtoHAsync(pinned_.at(0), on_device(0), staged_bytes_, stream), doing);
}

void Transfer::deliver() const {
    for (const Piece& piece : staged_) {
        for (int y = 0; y < piece.rows; ++y)
            std::memcpy(piece.host.data + y * piece.host.stride, pinned_.at(piece.offset + y * piece.pitch),
                        piece.row_bytes);
    }
}

}  // namespace daub::cuda
