#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/device/cover.h"
#include "engine/device/graph.h"

namespace daub {

std::shared_ptr<void> allocate_host(std::size_t bytes);
/// What `allocate_host` takes for that many.
std::size_t host_bytes(std::size_t bytes);

struct HostBlock {
    std::shared_ptr<void> memory;
    std::size_t bytes = 0;
    /// These are set while a block holds textures of one shape, of which only a part is computed. What is never
    /// written is then never cleared, and takes no memory.
    int channels = 0;
    Size size;
    std::vector<Cells> written;  ///< by row: the cells that may not be zero
    bool is_resident = false;    ///< most of its pages have been written at some time

    /// True for a block that is not sparse.
    [[nodiscard]] bool is_mostly_written() const;
};

/// Gives a CPU queue's whole textures and buffers their memory, from any thread. Blocks come back when they are let go,
/// so after the first frames nothing is allocated.
class HostPool : public std::enable_shared_from_this<HostPool> {
public:
    std::shared_ptr<HostBlock> take(const Graph::Resource& resource, bool is_sparse);

private:
    std::optional<HostBlock> take_free(const HostBlock& wanted);

    std::mutex mutex_;
    std::vector<HostBlock> free_;
};

}  // namespace daub
