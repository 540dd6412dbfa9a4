#include "core/glob.h"

#include <doctest/doctest.h>

namespace daub::test {
namespace {

TEST_CASE("a glob's star stays within a part of a path, and two span parts") {
    CHECK(matches_glob("ui/*.png", "ui/a.png"));
    CHECK_FALSE(matches_glob("ui/*.png", "ui/menus/a.png"));
    CHECK(matches_glob("ui/**", "ui/menus/a.png"));
    CHECK(matches_glob("ui/**.png", "ui/menus/a.png"));
    CHECK(matches_glob("**/a.png", "a.png"));
    CHECK(matches_glob("./ui/?.[mnp]ng", "ui/a.png"));
    CHECK(matches_glob("*.png", "ui/menus/a.png"));
    CHECK_FALSE(matches_glob("a.png", "ui/a.png"));
    CHECK_FALSE(matches_glob("ui/**", "gui/a.png"));
    CHECK_FALSE(matches_glob("", "a"));
}

TEST_CASE("a literal glob fits only its name") {
    const std::string name = R"(a[1]*?\.png)";
    CHECK(matches_glob(literal_glob(name), name));
    CHECK_FALSE(matches_glob(literal_glob(name), "ui/" + name));
    CHECK_FALSE(matches_glob(literal_glob("a*"), "ab"));
}

}  // namespace
}  // namespace daub::test
