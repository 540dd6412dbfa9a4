#include "engine/device/gpu/gpu_plan.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"

namespace daub::test {
namespace {

constexpr Size frame{1920, 1080};
constexpr std::size_t plane_bytes = std::size_t{1920} * 1080 * sizeof(float);

struct Recording {
    Graph graph{true};
    Kept result;

    Texture ones(Size size = frame) { return fill(graph, size, 1); }
    GpuPlan plan(Texture last, bool fuse = true) {
        result = graph.keep(last);
        return GpuPlanner({.is_on = fuse}).plan(graph);
    }
    GpuLoad load(Texture last, bool fuse = true) { return load_of(graph, plan(last, fuse)); }
};

TEST_CASE_FIXTURE(Recording, "per-pixel kernels are one launch, and only their last result is stored") {
    Texture texture = ones();
    for (int i = 0; i < 9; ++i) texture = multiply(graph, texture, texture);
    CHECK(load(texture).launches == 1);
    CHECK(load(texture).bytes_touched == plane_bytes);
    CHECK(load(texture, false).launches == 10);
    CHECK(load(texture, false).bytes_touched == 19 * plane_bytes);
    for (int i = 0; i < kernels::FusedRun::most_steps; ++i) texture = multiply(graph, texture, texture);
    CHECK(load(texture).launches == 2);
}

TEST_CASE_FIXTURE(Recording, "a narrow blur reads a tile with a rim, and a wide one a stored texture") {
    const Texture source = ones();
    const GpuPlan narrow = plan(blur_both(graph, source, 1));
    REQUIRE(narrow.stages.size() == 1);
    const Tiling& tiling = narrow.tilings->front();
    CHECK(tiling.tile_of(source.id)->size ==
          Size{longest(tiling.steps.back().columns) + 6, longest(tiling.steps.back().rows) + 6});

    graph.clear();
    CHECK(load(blur_both(graph, ones(), 80)).launches > 1);
}

TEST_CASE_FIXTURE(Recording, "a small picture gets small blocks, unless it is planned as an enlarged one") {
    const auto share_of = [&](Size size, double enlargement) {
        graph.clear();
        result = graph.keep(blur_both(graph, ones(size), 1));
        const Tiling::Step last = GpuPlanner({.enlargement = enlargement}).plan(graph).tilings->back().steps.back();
        return longest(last.columns) * longest(last.rows);
    };
    CHECK(share_of({128, 64}, 1) < share_of({2048, 1024}, 1));
    CHECK(share_of({128, 64}, 16 * 16) == share_of({2048, 1024}, 1));
}

TEST_CASE_FIXTURE(Recording, "a pyramid's small levels are one launch of one block") {
    Texture texture = ones({30, 17});
    while (texture.size.width > 1) texture = resample(graph, texture, divided(texture.size, 2), Sampling::area);
    const GpuPlan small = plan(resample(graph, texture, {8, 5}));
    REQUIRE(small.stages.size() == 1);
    CHECK(small.tilings->front().blocks == Size{1, 1});
}

/// Along one axis, by the kernels' own arithmetic.
void check_reach(const kernels::BlockRange& reader, const Rows& reach, const kernels::BlockRange& tile, int blocks,
                 int room) {
    bool holds = true;
    for (int block = 0; block < blocks; ++block) {
        const int first = std::clamp(reach.middle(reader.first(block)) - reach.above, 0, tile.size - 1);
        const int last = std::clamp(reach.middle(reader.last(block)) + reach.below, 0, tile.size - 1);
        holds = holds && tile.first(block) <= first && last <= tile.last(block) &&
                tile.last(block) - tile.first(block) < room;
    }
    CHECK(holds);
}

/// Each pixel is made by exactly one block.
void check_stored(const kernels::BlockRange& range, int blocks) {
    int next = 0;
    for (int block = 0; block < blocks && range.first(block) == next; ++block) next = range.last(block) + 1;
    CHECK(next == range.size);
    CHECK(range.first(blocks - 1) <= range.last(blocks - 1));
}

void check_tiling(const Graph& graph, const Tiling& tiling) {
    for (const Tiling::Step& step : tiling.steps) {
        const Graph::Launch& launch = graph.launches()[step.launch];
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            const Tiling::Tile* tile = tiling.tile_of(binding.resource);
            if (tile == nullptr && binding.writes) {
                check_stored(step.columns, tiling.blocks.width);
                check_stored(step.rows, tiling.blocks.height);
            } else if (tile != nullptr && binding.reads) {
                const Tiling::Step& writer = tiling.steps[tile->writer];
                check_reach(step.columns, graph.columns_of(launch, binding), writer.columns, tiling.blocks.width,
                            tile->size.width);
                check_reach(step.rows, binding.rows, writer.rows, tiling.blocks.height, tile->size.height);
            }
        }
    }
}

TEST_CASE_FIXTURE(Recording, "at any sizes up to 16K, each block's tiles hold all that it reads") {
    std::mt19937 random(22);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same chains in every run
    const auto between = [&](int low, int high) { return std::uniform_int_distribution(low, high)(random); };
    int tiles = 0;
    for (int trial = 0; trial < 100; ++trial) {
        graph.clear();
        Texture texture = ones({between(1, 1 << between(3, 14)), between(1, 1 << between(3, 13))});
        const Texture first = texture;
        for (int step = 0; step < 5; ++step) {
            const int percent = std::array{50, 200, 25, between(30, 250)}.at(between(0, 3));
            const Size size{std::clamp(texture.size.width * percent / 100, 1, 16384),
                            std::clamp(texture.size.height * percent / 100, 1, 16384)};
            texture = resample(
                graph, texture, size,
                std::array{Sampling::point, Sampling::linear, Sampling::area, Sampling::cubic}.at(between(0, 3)));
            if (between(0, 1) == 0) texture = blur_both(graph, texture, 0.7F);
        }
        const GpuPlan planned = plan(multiply(graph, resample(graph, texture, first.size), first));
        for (const Tiling& tiling : *planned.tilings) {
            check_tiling(graph, tiling);
            tiles += static_cast<int>(tiling.tiles.size());
        }
    }
    CHECK(tiles > 500);
}

}  // namespace
}  // namespace daub::test
