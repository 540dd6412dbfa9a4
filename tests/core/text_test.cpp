#include <doctest/doctest.h>

#include "core/suggest.h"
#include "core/value.h"

namespace daub::test {
namespace {

TEST_CASE("a near miss gets a suggestion, and anything else the list") {
    const std::vector<std::string> known{"blur", "oilPaint", "sobel"};
    CHECK(suggest("bulr", known) == "did you mean 'blur'?");
    CHECK(suggest("OIL-PAINT", known) == "did you mean 'oilPaint'?");
    CHECK(suggest("kaleidoscope", known) == "choose from blur, oilPaint, sobel");
    CHECK(suggest("", known) == "choose from blur, oilPaint, sobel");
}

TEST_CASE("joining keeps empty words") {
    CHECK(join({}).empty());
    CHECK(join({"", "a", ""}, "/") == "/a/");
}

TEST_CASE("only ASCII letters are lowered") { CHECK(lower_case("ÄZ.EXR") == "Äz.exr"); }

TEST_CASE("a value prints as a chain would write it, and one number stands for a vector") {
    CHECK(to_string(Value{0.8, 0.5, 3}) == "0.8,0.5,3");
    CHECK(Value{2}[3] == 2);
    CHECK(Value{1, 2, 3}[2] == 3);
}

}  // namespace
}  // namespace daub::test
