#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "engine/device/plan.h"

namespace daub {

/// Whether a free block may be used for so many bytes. One that is far too large is saved for a larger need.
inline bool suits(std::size_t block_bytes, std::size_t bytes) {
    return block_bytes >= bytes && block_bytes / 4 <= bytes;
}

/// Gives a queue's whole textures and buffers their memory. Blocks are reused from stage to stage and from frame to
/// frame, so after the first frames nothing is allocated.
class Storage {
public:
    using Allocate = std::function<std::shared_ptr<void>(std::size_t bytes)>;
    explicit Storage(Allocate allocate) : allocate_(std::move(allocate)) {}

    void begin_frame(const Graph& graph);
    void begin_stage(const Graph& graph, const Stage& stage);
    void end_stage(const Graph& graph, const Stage& stage);

    /// By resource. The queue fills in those of host planes and strips.
    std::vector<kernels::View>& views() { return views_; }

private:
    struct Block {
        std::shared_ptr<void> memory;  ///< free when nobody else holds it
        std::size_t bytes;
    };

    std::shared_ptr<void>& memory_of(const Graph& graph, int id);
    std::shared_ptr<void> take(std::size_t bytes);

    Allocate allocate_;
    std::vector<Block> blocks_;
    std::vector<std::shared_ptr<void>> in_use_;
    std::vector<kernels::View> views_;
};

/// Writes the views of a launch's resources into `kernel`, a copy of that launch's bytes.
void bind_views(const Graph& graph, const Graph::Launch& launch, const std::vector<kernels::View>& views,
                std::span<std::byte> kernel);

/// Such a copy, with its views written.
std::vector<std::byte> bound_kernel(const Graph& graph, const Graph::Launch& launch,
                                    const std::vector<kernels::View>& views);

}  // namespace daub
