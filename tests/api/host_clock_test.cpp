#include "api/bindings/frei0r/host_clock.h"

#include <doctest/doctest.h>

namespace daub::frei0r {
namespace {

using enum HostClock::Move;

TEST_CASE("the plug-in finds each frame's number and exact time, in seconds or milliseconds") {
    for (const auto& [frames, seconds] : {std::pair(24, 1), {25, 1}, {60, 1}, {30000, 1001}, {1, 1}}) {
        for (const auto& [is_ffmpeg, unit] : {std::pair(false, 1), {true, 1}, {true, 1000}}) {
            HostClock clock(is_ffmpeg);
            int wrong = 0;
            for (int number = 0; number < 3000; ++number) {
                const HostClock::Moment now = clock.advance(number * (1.0 * seconds / frames) * unit);
                wrong += now.number != number || now.time != 1.0 * number * seconds / frames;
                wrong += now.move != (number == 0 ? jump : on);
            }
            CHECK(wrong == 0);
        }
    }
}

TEST_CASE("the plug-in tells a seek from a dropped frame and from a pause") {
    HostClock clock(false);
    for (const auto& [number, move] : {std::pair(7, jump), {8, on}, {8, again}, {11, on}, {500, jump}, {499, jump}}) {
        const HostClock::Moment now = clock.advance(number / 25.0);
        CHECK(now.number == number);
        CHECK(now.move == move);
    }
}

TEST_CASE("frames that come with no time are counted at 24 a second") {
    for (const bool is_ffmpeg : {false, true}) {
        HostClock clock(is_ffmpeg);
        for (int number = 0; number < 2000; ++number) {
            const HostClock::Moment now = clock.advance(-3.8e20);
            REQUIRE(now.number == number);
            REQUIRE(now.time == doctest::Approx(number / 24.0));
            REQUIRE(now.move == (number == 0 ? jump : on));
        }
    }
}

}  // namespace
}  // namespace daub::frei0r
