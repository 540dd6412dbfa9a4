#include "engine/device/cpu/host_memory.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "core/error.h"
#include "engine/device/storage.h"

namespace daub {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

std::size_t alignment_for(std::size_t bytes) { return bytes >= huge_page / 2 ? huge_page : 128; }

[[noreturn]] void fail_for_memory(std::size_t bytes) {
    fail(Fault::device, "out of memory for a buffer of {} MB; try a smaller --size or fewer --threads",
         ((bytes - 1) >> 20) + 1);
}

/// Pages that read as zeros, and take memory only once they are written.
std::shared_ptr<void> allocate_zeros(std::size_t bytes) {
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) fail_for_memory(bytes);
    return {memory, [bytes](void* mapped) { munmap(mapped, bytes); }};
}

}  // namespace

std::size_t host_bytes(std::size_t bytes) {
    const std::size_t alignment = alignment_for(bytes);
    return (bytes + alignment - 1) / alignment * alignment;
}

std::shared_ptr<void> allocate_host(std::size_t bytes) {
    const std::size_t alignment = alignment_for(bytes);
    const std::size_t rounded = host_bytes(bytes);
    void* memory = std::aligned_alloc(alignment, rounded);
    if (memory == nullptr) fail_for_memory(bytes);
    // A stencil touches many rows at once, each on its own small page.
    if (alignment == huge_page) madvise(memory, rounded, MADV_HUGEPAGE);
    return {memory, std::free};
}

std::shared_ptr<HostBlock> HostPool::take(const Graph::Resource& resource, bool is_sparse) {
    HostBlock block{.bytes = std::max<std::size_t>(storage_bytes(resource, resource.size.height), 1)};
    if (is_sparse) {
        block.channels = resource.channels;
        block.size = resource.size;
    }
    {
        const std::scoped_lock lock(mutex_);
        auto best = free_.end();
        for (auto other = free_.begin(); other != free_.end(); ++other) {
            const bool fits =
                other->channels == block.channels && other->size == block.size && suits(other->bytes, block.bytes);
            // Of equals, the last to come back is the likeliest to be in the cache.
            if (fits && (best == free_.end() || other->bytes <= best->bytes)) best = other;
        }
        if (best != free_.end()) {
            block = std::move(*best);
            free_.erase(best);
        }
    }
    if (!block.memory) {
        block.memory = is_sparse ? allocate_zeros(block.bytes) : allocate_host(block.bytes);
        block.written.resize(block.size.height);
    }
    return {new HostBlock(std::move(block)), [pool = shared_from_this()](HostBlock* used) {
                const std::unique_ptr<HostBlock> owned(used);
                const std::scoped_lock lock(pool->mutex_);
                pool->free_.push_back(std::move(*owned));
            }};
}

}  // namespace daub
