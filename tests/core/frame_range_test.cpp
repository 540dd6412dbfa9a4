#include "core/frame_range.h"

#include <doctest/doctest.h>

#include "support/scratch.h"

namespace daub::test {
namespace {

using Numbers = std::vector<std::int64_t>;

Numbers members(std::string_view text) {
    const FrameRange range = FrameRange::parse(text);
    Numbers numbers;
    for (auto number = range.first(); number; number = range.next_from(*number + 1)) numbers.push_back(*number);
    return numbers;
}

TEST_CASE("a frame range lists its members in order, each once") {
    CHECK(members("7") == Numbers{7});
    CHECK(members("10-13") == Numbers{10, 11, 12, 13});
    CHECK(members("1-12x5") == Numbers{1, 6, 11});
    CHECK(members("1-12:5") == Numbers{1, 6, 11});
    CHECK(members("9-10, 1,5 ,10") == Numbers{1, 5, 9, 10});
    CHECK(members("-5--1x2") == Numbers{-5, -3, -1});
}

TEST_CASE("a stepped range ends at its last member") {
    const FrameRange range = FrameRange::parse("1-100x5");
    CHECK(range.last() == 96);
    CHECK(range.contains(96));
    CHECK_FALSE(range.contains(100));
    CHECK(range.next_from(-50) == 1);
}

TEST_CASE("the default range holds every frame") {
    const FrameRange all;
    CHECK(all.is_all());
    CHECK(all.contains(-3));
    CHECK_FALSE(all.last().has_value());
}

TEST_CASE("a wrong range is quoted with its cause") {
    const std::pair<std::string, std::string> cases[] = {
        {"", "missing"},   {"1-", "missing"},  {"1,,2", "missing"},   {"5-1", "ends before"},
        {"1-9x0", "step"}, {"1-9x-1", "step"}, {"1.5", "unexpected"}, {"99999999999999999999", "too large"}};
    for (const auto& wrong : cases) {
        const std::string message = error_of(Fault::usage, [&] { FrameRange::parse(wrong.first); });
        CHECK_MESSAGE(contains(message, "'" + wrong.first + "'"), message);
        CHECK_MESSAGE(contains(message, wrong.second), message);
    }
}

}  // namespace
}  // namespace daub::test
