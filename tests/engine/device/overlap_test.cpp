#include <doctest/doctest.h>

#include <random>

#include "engine/chain/program_data.h"
#include "engine/device/cpu/cpu_device.h"
#include "engine/device/graph.h"
#include "kernels/basic/state.h"
#include "support/render.h"
#include "tools/bench/bench_clip.h"

namespace daub::test {
namespace {

/// All frames are started before any is waited for.
std::vector<std::uint64_t> render(const std::string& style, const std::shared_ptr<Device>& device, int frames_at_once) {
    const Size size{200, 130};
    const auto program = compile({.styles = {style}});
    const std::vector<Frame> loop = bench_clip(size, needs_of(*program));
    Renderer renderer(program, device, bench_format,
                      {.size = size, .notify = [](auto&) {}, .frames_at_once = frames_at_once});
    std::vector<std::pair<Picture, Renderer::Completion>> started;
    for (int number = 0; number < 12; ++number) {
        Frame frame = loop[number % loop.size()];
        frame.number = number;
        frame.time = number / 24.0;
        const Picture picture = make_picture(bench_format, size);
        started.emplace_back(picture, renderer.submit(frame, {picture}));
        if (number == 7) renderer.load_state(renderer.save_state());
    }
    std::vector<std::uint64_t> hashes;
    for (const auto& [picture, complete] : started) {
        complete();
        hashes.push_back(hash_pixels(picture));
    }
    return hashes;
}

TEST_CASE("frames that overlap have the pixels of frames that are made one by one") {
    for (const std::string style : {"toon", "painterly", "shadow-move", "fur", "pixel-art", "aquarelle"}) {
        INFO(style);
        const auto expected = render(style, open_device({.name = "cpu", .threads = 1}), 1);
        CHECK(render(style, open_device({.name = "cpu", .threads = 2}), 2) == expected);
        CHECK(render(style, open_device({.name = "cpu", .threads = 24}), 12) == expected);
        CHECK(render(style, open_cpu_device({}, make_rehearsed_team(32)), 16) == expected);
    }
}

TEST_CASE("a renderer that is abandoned does no more frames") {
    const Size size{16, 16};
    Renderer renderer(compile_lines("sobel source dest"), open_device({.name = "cpu", .threads = 2}), float_rgb,
                      {.size = size, .frames_at_once = 2});
    const Picture picture = random_picture(float_rgb, size, 1);
    const std::uint64_t untouched = hash_pixels(picture);
    renderer.abandon(std::make_exception_ptr(std::range_error("enough")));
    CHECK_THROWS_AS(renderer.submit({.picture = random_picture(float_rgb, size, 2)}, {picture})(), std::range_error);
    CHECK(hash_pixels(picture) == untouched);
}

// A sanitizer ends the program when so much is asked for.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_CASE("a frame that runs out of memory fails with those after it, and not with those before") {
    const auto device = open_device({.name = "cpu", .threads = 3});
    const std::unique_ptr<Queue> queue = device->open_queue(false);
    queue->overlap(4);
    const auto submit = [&](Size size) {
        Graph graph;
        const auto words = std::make_shared<std::vector<std::uint32_t>>(1, 1);
        const auto unwritten = graph.buffer<std::uint32_t>(1);
        graph.run(kernels::CopyWords{{}, graph.read(graph.texture(size, 3)), graph.write(unwritten)}, 1);
        graph.run(kernels::CopyWords{graph.read(unwritten), {}, graph.write(graph.download(words))}, 1);
        return std::pair(words, queue->submit(graph));
    };
    const auto before = submit({4, 4});
    const auto failing = submit({1 << 26, 1 << 30});
    const auto after = submit({4, 4});
    before.second();
    CHECK(before.first->front() == 0);
    CHECK_THROWS_WITH_AS(failing.second(), doctest::Contains("out of memory"), Error);
    CHECK_THROWS_AS(after.second(), Error);
}
#endif

struct Noting final : Task {
    int count = 0;
    std::vector<int> runs;
    bool is_open = false;
    bool has_closed = false;
    std::vector<const Noting*> earlier;

    int open() override {
        for (const Noting* task : earlier) CHECK(task->has_closed);
        is_open = true;
        runs.resize(count);
        return count;
    }
    void run(int /*member*/, int slice) override { ++runs.at(slice); }
    void close() override {
        CHECK(runs == std::vector(count, 1));
        has_closed = true;
    }
};

TEST_CASE("in any order of finishing, each slice runs once, after what it depends on and within the memory allowed") {
    std::mt19937 random(23);
    for (int trial = 0; trial < 200; ++trial) {
        std::vector<std::shared_ptr<Noting>> tasks;
        for (int index = 0; index < 30; ++index) {
            const auto task = std::make_shared<Noting>();
            task->count = static_cast<int>(random() % 20);
            task->taken_bytes = task->freed_bytes = 10;
            for (const auto& earlier : tasks) {
                if (random() % 12 != 0) continue;
                task->after.push_back(earlier);
                task->earlier.push_back(earlier.get());
            }
            tasks.push_back(task);
        }
        const int early_tasks = trial % 4;
        TaskBoard board;
        TaskLine line;
        board.add(line, {.allowance = std::int64_t{10} * early_tasks, .sharers = 2}, {tasks.begin(), tasks.end()});
        std::vector<std::optional<TaskBoard::Step>> steps(8);
        std::ptrdiff_t most_open = 0;
        while (board.has_work() || std::ranges::any_of(steps, [](const auto& step) { return step.has_value(); })) {
            const int member = static_cast<int>(random() % steps.size());
            std::optional<TaskBoard::Step>& step = steps[member];
            step = step ? board.finish(member, *step) : board.take(member);
            if (step) step->perform(member);
            most_open = std::max(most_open, std::ranges::count_if(tasks, [](const auto& task) {
                                     return task->is_open && !task->has_closed;
                                 }));
        }
        CHECK(std::ranges::all_of(tasks, &Noting::has_closed));
        CHECK(most_open == 1 + early_tasks);
    }
}

}  // namespace
}  // namespace daub::test
