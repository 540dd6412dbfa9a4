// Block kernels against plain loops, on the CPU and on CUDA.
#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <random>

#include "engine/device/device.h"
#include "engine/filters/paint/parts/stroke_order.h"
#include "engine/frame/state.h"
#include "engine/picture/unpack.h"
#include "kernels/basic/state.h"
#include "kernels/mattes/regions.h"
#include "support/gpu.h"

namespace daub::test {
namespace {

using kernels::SortKey;

template <class T>
void copy(Graph& graph, Buffer<T> from, Buffer<T> to) {
    graph.run(kernels::CopyWords{graph.read(Graph::as_words(from)), {}, graph.write(Graph::as_words(to))},
              Graph::as_words(to).count);
}

void check_sort(Device& device) {
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same keys in every run
    for (const int count : {1, 97, 1024, 1025, 3000, 5000}) {
        CAPTURE(count);
        const auto given = std::make_shared<std::vector<SortKey>>(count);
        for (int slot = 0; slot < count; ++slot)
            (*given)[slot] = {slot % 9 == 0 ? ~0U : static_cast<std::uint32_t>(random() % 7),
                              slot % 9 == 0 ? ~0U : static_cast<std::uint32_t>(random()), slot};
        const auto found = std::make_shared<std::vector<SortKey>>(count);
        Graph graph(true);
        const auto keys = graph.buffer<SortKey>(count);
        copy(graph, graph.upload<SortKey>(given), keys);
        sort_keys(graph, keys, {});
        copy(graph, keys, graph.download(found));
        device.open_queue(false)->submit(graph)();
        std::ranges::stable_sort(*given, {}, [](const SortKey& key) { return std::pair(key.rank, key.id); });
        CHECK(std::ranges::equal(*found, *given, {}, &SortKey::slot, &SortKey::slot));
    }
}

/// By flooding. The cases have no two regions of one size among the largest.
std::vector<float> largest_regions(const std::vector<float>& cells, Size size) {
    using Rule = kernels::KeepLargestRegions;
    std::vector<std::vector<int>> regions;
    std::vector<bool> seen(cells.size());
    for (int first = 0; first < std::ssize(cells); ++first) {
        std::vector<int> region;
        const auto add = [&](int x, int y) {
            const int cell = y * size.width + x;
            if (x < 0 || x >= size.width || y < 0 || y >= size.height || seen[cell] || cells[cell] < 1) return;
            seen[cell] = true;
            region.push_back(cell);
        };
        add(first % size.width, first / size.width);
        int left = size.width;
        int right = 0;
        for (std::size_t next = 0; next != region.size();) {
            const auto [y, x] = std::div(region[next++], size.width);
            left = std::min(left, x), right = std::max(right, x);
            add(x - 1, y), add(x + 1, y), add(x, y - 1), add(x, y + 1);
        }
        const double share = static_cast<double>(region.size()) / static_cast<double>(cells.size());
        if (share < Rule::least_share || share > Rule::most_share) continue;
        const int box = (right - left + 1) * (std::ranges::max(region) / size.width - first / size.width + 1);
        if (static_cast<double>(region.size()) >= double{Rule::least_filled} * box) regions.push_back(region);
    }
    std::ranges::stable_sort(regions, std::greater(), &std::vector<int>::size);
    std::vector<float> kept(cells.size());
    for (std::size_t rank = 0; rank < std::min<std::size_t>(regions.size(), Rule::most_regions); ++rank) {
        if (static_cast<float>(regions[rank].size()) <= Rule::least_of_largest * static_cast<float>(regions[0].size()))
            break;
        for (const int cell : regions[rank]) kept[cell] = 1;
    }
    return kept;
}

void check_regions(Device& device) {
    std::mt19937 random(3);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same cells in every run
    constexpr Size size{80, 45};
    // Near 59% of the cells, regions are long and winding.
    for (const unsigned percent : {50U, 54U, 56U, 58U}) {
        CAPTURE(percent);
        std::vector<float> cells(std::size_t{size.width} * size.height);
        for (float& cell : cells) cell = random() % 100 < percent ? 1 : 0;
        const Picture picture = make_picture({.model = ColorModel::gray, .sample = SampleType::f32, .bits = 32}, size);
        for (int y = 0; y < size.height; ++y)
            std::copy_n(&cells[std::size_t{size.width} * y], size.width, picture.row<float>(0, y));
        Graph graph(true);
        const Texture kept = graph.texture(size, 1);
        graph.run(kernels::KeepLargestRegions{graph.read(read_planes(graph, picture, 0, 1)),
                                              graph.write(graph.buffer<kernels::RegionTally>(size.width * size.height)),
                                              graph.write(kept)},
                  1);
        const auto words = download_words(graph, kept);
        device.open_queue(false)->submit(graph)();
        const std::vector<float> expected = largest_regions(cells, size);
        CHECK(std::ranges::count(expected, 1.F) > 30);
        CHECK(std::ranges::equal(*words, expected, {}, [](std::uint32_t word) { return std::bit_cast<float>(word); }));
    }
}

TEST_CASE("blocks sort as std::sort does") { check_sort(*open_device({.name = "cpu"})); }

TEST_CASE("a block finds the regions that flooding finds") { check_regions(*open_device({.name = "cpu"})); }

TEST_CASE("so do the blocks of a GPU" * doctest::test_suite("cuda") * doctest::skip(skip_without_gpu())) {
    const auto gpu = open_device({.name = "cuda"});
    check_sort(*gpu);
    check_regions(*gpu);
}

}  // namespace
}  // namespace daub::test
