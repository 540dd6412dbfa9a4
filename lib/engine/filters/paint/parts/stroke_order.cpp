#include "engine/filters/paint/parts/stroke_order.h"

#include <bit>

namespace daub {
namespace {

void sort_in_blocks(Graph& graph, Buffer<kernels::SortKey> keys) {
    const int runs = (keys.count - 1) / kernels::SortRuns::run + 1;
    const int merges = static_cast<int>(std::bit_width(static_cast<unsigned>(runs - 1)));
    // Each merge goes to the other buffer, and the last must end in `keys`.
    auto now = keys;
    auto next = graph.buffer<kernels::SortKey>(keys.count);
    if (merges % 2 != 0) std::swap(now, next);
    graph.run(kernels::SortRuns{graph.read(keys), graph.write(now)}, runs);
    for (int merge = 0; merge < merges; ++merge) {
        graph.run(kernels::MergeRuns{graph.read(now), graph.write(next), kernels::SortRuns::run << merge}, keys.count);
        std::swap(now, next);
    }
}

}  // namespace

void sort_keys(Graph& graph, Buffer<kernels::SortKey> keys, Buffer<kernels::Pool> pool) {
    if (graph.is_wide()) return sort_in_blocks(graph, keys);
    graph.run(kernels::RadixSort{graph.read(pool), graph.modify(keys),
                                 graph.write(graph.buffer<kernels::SortKey>(keys.count)),
                                 graph.write(graph.buffer<int>(kernels::RadixSort::digits))},
              1);
}

void merge_keys(Graph& graph, Buffer<kernels::SortKey> keys, int part, int parts) {
    std::vector<std::pair<int, int>> passes;
    for (int run = 1; run < keys.count; run *= 2) {
        for (int gap = run; gap >= 1; gap /= 2) passes.emplace_back(run, gap);
    }
    for (std::size_t pass = passes.size() * part / parts; pass < passes.size() * (part + 1) / parts; ++pass) {
        const auto [run, gap] = passes[pass];
        graph.run(kernels::OddEvenMergePass{graph.modify(keys), run, gap},
                  (keys.count + 2 * gap - 1) / (2 * gap) * gap);
    }
}

}  // namespace daub
