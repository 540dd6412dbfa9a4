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

bool HostBlock::is_mostly_written() const {
    const auto rows = std::ranges::count_if(written, [](Cells cells) { return cells != 0; });
    return 4 * rows >= 3 * std::ssize(written);
}

std::optional<HostBlock> HostPool::take_free(const HostBlock& wanted) {
    const auto has_shape = [&](const HostBlock& block) {
        return block.channels == wanted.channels && block.size == wanted.size;
    };
    // Another shape would write to other pages, which costs nothing only if the block has them all already.
    const auto rank = [&](const HostBlock& block) { return std::pair(!has_shape(block), block.bytes); };
    const std::scoped_lock lock(mutex_);
    auto best = free_.end();
    for (auto block = free_.begin(); block != free_.end(); ++block) {
        if (!suits(block->bytes, wanted.bytes) || !(has_shape(*block) || block->is_resident)) continue;
        // Of equals, the last to come back is the likeliest to be in the cache.
        if (best == free_.end() || rank(*block) <= rank(*best)) best = block;
    }
    if (best == free_.end()) return std::nullopt;
    HostBlock block = std::move(*best);
    free_.erase(best);
    if (!has_shape(block)) {
        block.channels = wanted.channels;
        block.size = wanted.size;
        block.written.assign(wanted.size.height, ~Cells{0});
    }
    return block;
}

std::shared_ptr<HostBlock> HostPool::take(const Graph::Resource& resource, bool is_sparse) {
    HostBlock block{.bytes = std::max<std::size_t>(storage_bytes(resource, resource.size.height), 1)};
    if (is_sparse) {
        block.channels = resource.channels;
        block.size = resource.size;
    }
    if (std::optional<HostBlock> free = take_free(block)) {
        block = std::move(*free);
    } else {
        block.memory = is_sparse ? allocate_zeros(block.bytes) : allocate_host(block.bytes);
        block.written.resize(block.size.height);
    }
    return {new HostBlock(std::move(block)), [pool = shared_from_this()](HostBlock* used) {
                const std::unique_ptr<HostBlock> owned(used);
                owned->is_resident = owned->is_resident || owned->is_mostly_written();
                const std::scoped_lock lock(pool->mutex_);
                pool->free_.push_back(std::move(*owned));
            }};
}

}  // namespace daub
