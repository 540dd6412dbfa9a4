#include "device/storage.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace daub {

std::shared_ptr<void> Storage::take(std::size_t bytes) {
    constexpr std::size_t alignment = 256;
    // A small part that is kept for long would hold up a large block.
    constexpr std::size_t most_parts = 4;
    bytes = (std::max<std::size_t>(bytes, 1) + alignment - 1) / alignment * alignment;
    Block* best = nullptr;
    Gap tightest{.bytes = SIZE_MAX};
    for (Block& block : blocks_) {
        if (block.bytes < bytes || block.bytes / most_parts > bytes) continue;
        if (const Gap gap = block.tightest_gap(bytes); gap.bytes < tightest.bytes) {
            best = &block;
            tightest = gap;
        }
    }
    if (best == nullptr) {
        // With the slack, three textures of one channel fit where one of three did.
        const std::size_t allocated = bytes + most_parts * alignment;
        best = &blocks_.emplace_back(Block{allocate_(allocated), allocated});
    }
    // The deleter holds the block, since state may outlive the queue.
    std::shared_ptr<void> part(static_cast<std::byte*>(best->memory.get()) + tightest.start,
                               [block = best->memory](void* /*part*/) {});
    best->parts[tightest.start] = {part, bytes};
    return part;
}

Storage::Gap Storage::Block::tightest_gap(std::size_t wanted) {
    std::erase_if(parts, [](const auto& entry) { return entry.second.user.expired(); });
    Gap tightest{.bytes = SIZE_MAX};
    std::size_t start = 0;
    const auto consider = [&](std::size_t end) {
        if (end - start >= wanted && end - start < tightest.bytes) tightest = {start, end - start};
    };
    for (const auto& [offset, part] : parts) {
        consider(offset);
        start = offset + part.bytes;
    }
    consider(bytes);
    return tightest;
}

std::shared_ptr<void>& Storage::memory_of(const Graph& graph, int id) {
    const Kept& kept = graph.resources()[id].kept;
    return kept ? kept->memory : in_use_[id];
}

void Storage::begin_frame(const Graph& graph) {
    in_use_.assign(graph.resources().size(), nullptr);
    views_.assign(graph.resources().size(), {});
}

void Storage::begin_stage(const Graph& graph, const Stage& stage) {
    for (const int id : stage.born) {
        const Graph::Resource& resource = graph.resources()[id];
        std::shared_ptr<void>& memory = memory_of(graph, id);
        if (!memory) memory = take(storage_bytes(resource, resource.size.height));
        views_[id] = storage_view(resource, memory.get(), resource.size.height);
    }
}

void Storage::end_stage(const Graph& graph, const Stage& stage) {
    for (const int id : stage.dying) memory_of(graph, id).reset();
}

void bind_views(const Graph& graph, const Graph::Launch& launch, const std::vector<kernels::View>& views,
                std::vector<std::byte>& kernel_bytes) {
    for (const Graph::Binding& binding : graph.bindings(launch)) {
        std::memcpy(&kernel_bytes[launch.first_byte + binding.view_offset], &views[binding.resource],
                    sizeof(kernels::View));
    }
}

}  // namespace daub
