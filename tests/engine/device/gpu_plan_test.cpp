#include "engine/device/gpu/gpu_plan.h"

#include <doctest/doctest.h>

#include "kernels/basic/blur.h"
#include "kernels/basic/channels.h"
#include "kernels/basic/multiply.h"
#include "kernels/dialect/fused_run.h"
#include "kernels/edges/sobel.h"

namespace daub::test {
namespace {

struct Recording {
    static constexpr std::size_t plane_bytes = std::size_t{40} * 30 * sizeof(float);
    Graph graph{true};
    Kept result;

    Texture fill() { return graph.run(kernels::Fill{graph.write({40, 30}, 1), {1}}); }
    Texture multiply(Texture a, Texture b) {
        return graph.run(kernels::Multiply{graph.read(a), graph.read(b), graph.write_like(a)});
    }
    GpuLoad load(Texture last, bool fuse = true) {
        result = graph.keep(last);
        return load_of(graph, make_gpu_plan(graph, fuse));
    }
};

TEST_CASE_FIXTURE(Recording, "per-pixel kernels are one launch, and only their last result is stored") {
    Texture texture = fill();
    for (int i = 0; i < 9; ++i) texture = multiply(texture, texture);
    CHECK(load(texture).launches == 1);
    CHECK(load(texture).bytes_touched == plane_bytes);
    CHECK(load(texture, false).launches == 10);
    CHECK(load(texture, false).bytes_touched == 19 * plane_bytes);
}

TEST_CASE_FIXTURE(Recording, "a stencil waits for all of its input, and starts the next run") {
    const Texture edges =
        graph.run(kernels::Sobel{graph.read(multiply(fill(), fill()), Rows::within(1)), graph.write({40, 30}, 1)});
    CHECK(load(multiply(edges, edges)).launches == 2);
}

TEST_CASE_FIXTURE(Recording, "a kernel that reads along its row is never fused") {
    const Texture blurred = graph.run(kernels::Blur{graph.read(fill()), graph.write({40, 30}, 1), {1, 0}, true, 2});
    CHECK(load(multiply(blurred, blurred)).launches == 3);
}

TEST_CASE_FIXTURE(Recording, "textures that find no free tile are stored, and a long run is split") {
    std::vector<Texture> factors(kernels::tile_count + 2);
    for (Texture& factor : factors) factor = fill();
    Texture product = factors[0];
    for (const Texture& factor : factors) product = multiply(product, factor);
    CHECK(load(product).launches == 1);
    CHECK(load(product).bytes_touched >= 3 * plane_bytes);
    for (int i = 0; i < kernels::FusedRun::most_steps; ++i) product = multiply(product, product);
    CHECK(load(product).launches == 2);
}

}  // namespace
}  // namespace daub::test
