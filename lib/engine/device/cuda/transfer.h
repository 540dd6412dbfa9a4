#pragma once

#include <vector>

#include "engine/device/cuda/context.h"
#include "engine/device/plan.h"

namespace daub::cuda {

/// A frame's host planes of one direction, and their copies in one block of device memory. Planes in `FrameMemory`
/// cross the bus from where they are. The others are packed into a pinned block, and cross in a single copy.
class Transfer {
public:
    /// Lays out the graph's used resources of this kind, and gives them their views on the device.
    void arrange(Context& context, const Graph& graph, const Plan& plan, Graph::Kind kind,
                 std::vector<kernels::View>& views);

    void upload(CUstream stream);
    void download(CUstream stream);
    /// Copies a finished download into the host planes that are not pinned.
    void deliver() const;

    [[nodiscard]] std::size_t bytes() const { return bytes_; }

private:
    struct Piece {
        int resource;
        Plane host;
        std::size_t row_bytes;
        std::size_t pitch;
        int rows;
        std::size_t offset = 0;
    };

    struct Memory {
        std::shared_ptr<void> block;
        std::size_t bytes = 0;

        template <class Allocate>
        void reserve(std::size_t wanted, Allocate allocate) {
            if (wanted <= bytes) return;
            *this = {};
            *this = {allocate(wanted), wanted};
        }
        [[nodiscard]] std::byte* at(std::size_t offset) const { return static_cast<std::byte*>(block.get()) + offset; }
    };

    [[nodiscard]] CUdeviceptr on_device(std::size_t offset) const;

    std::vector<Piece> staged_;  ///< these come first in the device's block
    std::vector<Piece> direct_;
    std::size_t staged_bytes_ = 0;
    std::size_t bytes_ = 0;
    Memory pinned_;
    Memory device_;
};

}  // namespace daub::cuda
