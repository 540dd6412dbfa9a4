#include <doctest/doctest.h>

#include "engine/device/device.h"
#include "engine/ops/channels.h"
#include "kernels/film/sharpen.h"

namespace daub::test {
namespace {

/// Sharpens with taps `dx` and `dy` away, declaring `rows`, and so as many columns.
void run_checked(float dx, float dy, Rows rows) {
    Graph graph;
    const Texture in = fill(graph, {40, 9}, 0.5F);
    const kernels::Tap tap = kernels::tap_at(dx, dy);
    const Kept kept =
        graph.keep(graph.run(kernels::Sharpen{graph.read(in, rows), graph.write_like(in), {{tap, tap, tap, tap}}, 1}));
    const auto device = open_device({.check_kernels = true});
    device->open_queue(false)->submit(graph)();
}

TEST_CASE("the checking device finds a read beyond the declared rows") {
    CHECK_NOTHROW(run_checked(0.5F, 2, Rows::within(2)));
    CHECK_THROWS_WITH(run_checked(0.5F, 2, Rows::within(1)), doctest::Contains("Sharpen reads rows"));
    CHECK_THROWS_WITH(run_checked(0.5F, -1, {.below = 1}), doctest::Contains("Sharpen reads rows"));
}

TEST_CASE("the checking device finds a fusable kernel that reads beyond the declared columns") {
    CHECK_NOTHROW(run_checked(0, 0, {}));
    CHECK_NOTHROW(run_checked(1.5F, 0, Rows::within(2)));
    CHECK_THROWS_WITH(run_checked(1.5F, 0, Rows::within(1)), doctest::Contains("Sharpen reads columns"));
    for (const float columns : {0.5F, -2.5F, 32.5F})
        CHECK_THROWS_WITH(run_checked(columns, 0, {}), doctest::Contains("Sharpen reads columns"));
}

}  // namespace
}  // namespace daub::test
