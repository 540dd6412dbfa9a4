#include "job/pipeline.h"

#include <doctest/doctest.h>

#include <atomic>
#include <latch>
#include <numeric>
#include <vector>

#include "io/source.h"
#include "support/scratch.h"

namespace daub::test {
namespace {

using Hook = std::function<void(std::int64_t number)>;
constexpr std::int64_t endless = INT64_MAX;

/// A pipeline of empty frames that calls a hook in each stage.
struct Stages {
    Hook decode = [](std::int64_t) {};
    Hook filter = [](std::int64_t) {};
    Hook encode = [](std::int64_t) {};

    void run(Pipeline& pipeline, std::int64_t count, std::stop_token stop = {}) const {
        const auto next_frame = [this, count, next = std::int64_t{0}]() mutable -> std::optional<Frame> {
            if (next == count) return std::nullopt;
            decode(next);
            return Frame{.number = next++};
        };
        const auto start_frame = [this](const Frame& frame) -> Pipeline::Encode {
            filter(frame.number);
            return [this, number = frame.number] { encode(number); };
        };
        pipeline.run(next_frame, start_frame, std::move(stop));
    }

    void run(std::int64_t count, std::stop_token stop = {}) const {
        Pipeline pipeline;
        run(pipeline, count, std::move(stop));
    }
};

TEST_CASE("every frame is encoded once, in order") {
    for (const int count : {0, 1, 500}) {
        std::vector<std::int64_t> encoded;
        Stages{.encode = [&](std::int64_t number) { encoded.push_back(number); }}.run(count);
        std::vector<std::int64_t> expected(count);
        std::iota(expected.begin(), expected.end(), 0);
        CHECK(encoded == expected);
    }
}

TEST_CASE("the three stages work at the same time") {
    std::latch all_busy(3);
    const auto meet_at = [&](std::int64_t frame) -> Hook {
        return [&all_busy, frame](std::int64_t number) {
            if (number == frame) all_busy.arrive_and_wait();
        };
    };
    Stages{meet_at(2), meet_at(1), meet_at(0)}.run(3);
    CHECK(all_busy.try_wait());
}

TEST_CASE("decoding never runs far ahead of encoding") {
    std::atomic<std::int64_t> encoding = 0;
    std::int64_t longest_lead = 0;
    Stages{.decode = [&](std::int64_t number) { longest_lead = std::max(longest_lead, number - encoding); },
           .encode =
               [&](std::int64_t number) {
                   encoding = number;
                   std::this_thread::yield();
               }}
        .run(300);
    CHECK(longest_lead <= 7);
}

TEST_CASE("an error in any stage stops the others and reaches the caller") {
    const Hook fail_at_five = [](std::int64_t number) {
        if (number == 5) fail(Fault::input, "frame 5 is damaged");
    };
    for (const Stages& stages :
         {Stages{.decode = fail_at_five}, Stages{.filter = fail_at_five}, Stages{.encode = fail_at_five}}) {
        CHECK(error_of(Fault::input, [&] { stages.run(endless); }) == "frame 5 is damaged");
    }
}

TEST_CASE("the frames before one that fails are all encoded, and the earliest frame's error is reported") {
    const auto fail_at = [](std::int64_t frame) -> Hook {
        return [frame](std::int64_t number) {
            if (number == frame) fail(Fault::input, "frame {} is damaged", frame);
        };
    };
    std::int64_t encoded = 0;
    const Hook count = [&](std::int64_t) { ++encoded; };
    CHECK_THROWS_AS((Stages{.decode = fail_at(9), .encode = count}.run(endless)), Error);
    CHECK(encoded == 9);
    CHECK_THROWS_AS((Stages{.filter = fail_at(9), .encode = count}.run(endless)), Error);
    CHECK(encoded == 18);
    CHECK(error_of(Fault::input, [&] { Stages{fail_at(3), fail_at(2), fail_at(1)}.run(endless); }) ==
          "frame 1 is damaged");
}

TEST_CASE("a stop request ends the run, even one made before it") {
    std::stop_source stop;
    const Stages stages{.encode = [&](std::int64_t) { stop.request_stop(); }};
    CHECK_THROWS_AS(stages.run(endless, stop.get_token()), Cancelled);
    CHECK_THROWS_AS(stages.run(endless, stop.get_token()), Cancelled);
}

TEST_CASE("a stalled input does not delay a stop") {
    std::stop_source stop;
    std::latch input_resumes(1);
    const Stages stages{.decode = [&](std::int64_t) {
        stop.request_stop();
        input_resumes.wait();
    }};
    Pipeline pipeline;
    CHECK_THROWS_AS(stages.run(pipeline, endless, stop.get_token()), Cancelled);
    input_resumes.count_down();
}

}  // namespace
}  // namespace daub::test
