// Work that a matte does not reach is left out. The plain path, which leaves out nothing, says what must come of it.
#include <doctest/doctest.h>

#include <random>

#include "core/side_inputs.h"
#include "engine/chain/program_data.h"
#include "engine/device/cover.h"
#include "engine/device/devices.h"
#include "engine/device/plan.h"
#include "kernels/basic/shrink.h"
#include "kernels/materials/fill.h"
#include "support/render.h"
#include "tools/bench/bench_clip.h"

namespace daub::test {
namespace {

/// A few boxes that drift, with soft sides. Some are one pixel, and some hang over the frame's edge.
Picture random_matte(Size size, unsigned seed, int frame) {
    std::mt19937 random(seed);
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    const Picture matte = make_picture({.model = ColorModel::gray}, size);
    const bool is_full = seed % 4 == 3 && frame == 1;
    for (int y = 0; y < size.height; ++y) std::fill_n(matte.row<std::uint8_t>(0, y), size.width, is_full ? 255 : 0);
    for (int box = 0; box < 3 && frame != 3; ++box) {
        const int left = below(size.width + 20) - 20 + 3 * frame;
        const int top = below(size.height + 20) - 20 - frame;
        const int side = box == 0 ? 1 : 25 + below(25);
        for (int y = std::max(top, 0); y < std::min(top + side, size.height); ++y) {
            for (int x = std::max(left, 0); x < std::min(left + side, size.width); ++x)
                matte.row<std::uint8_t>(0, y)[x] = x == left + 1 ? 60 : 255;
        }
    }
    return matte;
}

/// The hash of each frame, and then of each item of the state.
std::vector<std::uint64_t> render(const std::shared_ptr<const Program>& program, const DeviceOptions& device, Size size,
                                  unsigned seed) {
    PassNeeds needs = needs_of(*program);
    if (seed % 2 == 1) needs.passes[PassName::depth] = Need::required;
    const std::vector<Frame> loop = bench_clip(size, needs);
    Renderer renderer(program, open_device(device), bench_format, {.size = size, .notify = [](auto&) {}});
    std::vector<std::uint64_t> hashes;
    for (int number = 0; number < 6; ++number) {
        Frame frame = loop[number % loop.size()];
        frame.number = number;
        frame.time = number / 24.0;
        auto side = std::make_shared<SideInputs>(*frame.side);
        side->mattes.at(0).picture.frame.picture = random_matte(size, seed, number);
        frame.side = side;
        const Picture picture = make_picture(float_rgb, size);
        renderer.submit(frame, {picture})();
        hashes.push_back(hash_pixels(picture));
    }
    for (const auto& [name, item] : renderer.save_state().items) {
        const std::string_view bytes(reinterpret_cast<const char*>(item.words->data()), 4 * item.words->size());
        hashes.push_back(std::hash<std::string_view>()(bytes));
    }
    return hashes;
}

TEST_CASE("a material that follows its matte gives the pixels and state of one that fills the frame") {
    for (const std::string lines :
         {"fur source dest -shells 6 -length .3", "fur source dest -shells 4 -length .05 -comb 9,-9,0",
          "anisotropic source dest", "skin source dest", "cloak source dest -scale 9 -bias -20,6",
          "cloak source dest -look detailed", "use shadow-move source dest"}) {
        const auto program = compile_lines(lines);
        for (unsigned seed = 0; seed < 4; ++seed) {
            const Size size = seed < 2 ? Size{640, 200} : Size{1100 + static_cast<int>(seed), 77};
            INFO(lines, " with seed ", seed);
            CHECK(render(program, {.name = "cpu", .threads = 1 + static_cast<int>(seed)}, size, seed) ==
                  render(program, {.name = "cpu", .fuse = false}, size, seed));
        }
    }
}

TEST_CASE("a region grows by each kernel's reach, backwards for what is wanted and forwards for zeros") {
    Graph graph;
    const Size size{1024, 512};
    const auto ramp = [&](kernels::Input in, Size to, Near nonzero = {}) {
        return graph.run(kernels::Ramp{in, graph.write(to, 1), 1, 0}, nonzero);
    };
    const Texture given = graph.use(std::make_shared<Stored>(Stored{size, 1, sizeof(float)}));
    const Texture mask = ramp(graph.read(given), size);
    const Texture wanted = ramp(graph.read(given), size);
    const Texture sparse = ramp(graph.read_near(wanted, {mask, 32}), size, {mask, 8});
    const Rows pairs{0, 1, 2, 0};
    const Kept result =
        graph.keep(graph.run(kernels::Shrink{graph.read(sparse, pairs, pairs), graph.write({512, 256}, 1), 2}));

    std::map<int, Work> work;
    for (const Stage& stage : make_plan(graph, 1).stages) {
        for (std::size_t index = 0; index < stage.launches.size(); ++index)
            work[stage.launches[index]] = stage.work.at(index);
    }
    CHECK(work.at(0).region.is_everywhere);
    CHECK(!work.at(1).clears_the_rest);
    CHECK(work.at(1).region.parts.at(0).across == doctest::Approx(32.0 / 1024));
    CHECK(work.at(2).clears_the_rest);
    CHECK(work.at(3).clears_the_rest);
    // Half a pixel from one centre to the other, one of reach, and one for rounding down.
    CHECK(work.at(3).region.parts.at(0).down == doctest::Approx((8 + 2.5) / 512));
    CHECK(make_plan(graph, 0).stages.back().work.empty());
}

TEST_CASE("a cover holds every pixel whose centre is near the mask, and none that is far from it") {
    const Size mask_size{300, 90};
    constexpr int cell = 7;
    constexpr int row = 40;
    std::vector<Cells> rows(mask_size.height);
    rows[row] = Cells{1} << cell;
    for (const Size size : {Size{300, 90}, Size{1920, 1080}, Size{131, 17}}) {
        constexpr float across = 0.1f;
        constexpr float down = 0.05f;
        Cover cover(size);
        cover.add_near(Cover(mask_size, rows), across, down);
        int wrong = 0;
        for (int y = 0; y < size.height; ++y) {
            std::vector<bool> is_covered(size.width);
            cover.each_run(cover.row(y), [&](int first, int end) {
                std::fill(is_covered.begin() + first, is_covered.begin() + end, true);
            });
            for (int x = 0; x < size.width; ++x) {
                const double beside = std::abs((x + 0.5) / size.width - (16 * cell + 8.0) / 300) - 8.0 / 300;
                const double above = std::abs((y + 0.5) / size.height - (row + 0.5) / 90) - 0.5 / 90;
                const bool is_near = beside <= across && above <= down;
                const bool is_far =
                    beside > across + Cover::cell_share(size.width) || above > down + 3 * Cover::band_share;
                wrong += (is_covered[x] ? is_far : is_near) ? 1 : 0;
            }
        }
        CHECK(wrong == 0);
    }
}

}  // namespace
}  // namespace daub::test
