#include "engine/device/storage.h"

#include <algorithm>
#include <cstring>

namespace daub {

std::shared_ptr<void> Storage::take(std::size_t bytes) {
    const Block* best = nullptr;
    for (const Block& block : blocks_) {
        const bool fits = block.memory.use_count() == 1 && suits(block.bytes, bytes);
        if (fits && (best == nullptr || block.bytes < best->bytes)) best = &block;
    }
    if (best != nullptr) return best->memory;
    const std::size_t allocated = std::max<std::size_t>(bytes, 1);
    blocks_.push_back({allocate_(allocated), allocated});
    return blocks_.back().memory;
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
                std::span<std::byte> kernel) {
    for (const Graph::Binding& binding : graph.bindings(launch))
        std::memcpy(&kernel[binding.view_offset], &views[binding.resource], sizeof(kernels::View));
}

std::vector<std::byte> bound_kernel(const Graph& graph, const Graph::Launch& launch,
                                    const std::vector<kernels::View>& views) {
    const auto bytes = graph.kernel_of(launch);
    std::vector<std::byte> kernel(bytes.begin(), bytes.end());
    bind_views(graph, launch, views, kernel);
    return kernel;
}

}  // namespace daub
