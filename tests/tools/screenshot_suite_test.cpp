#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>

#include "io/image/image_writer.h"
#include "support/command.h"

namespace daub::test {
namespace {

using Color = std::array<double, 3>;

/// A disc, a slanted bar and a frame counter in the top left corner.
struct Screenshot {
    int scene = 0;
    int samples = 1;  ///< along each side of a pixel
    int counter = 0;
    bool has_bug = false;  ///< a 6x6 square across the disc's edge
    double shift = 0;

    [[nodiscard]] Color at(double x, double y) const {
        if (x < 24 && y < 8) return (counter >> static_cast<int>(x / 3) & 1) != 0 ? Color{1, 1, 1} : Color{};
        if (has_bug && x >= 40 && x < 46 && y >= 27 && y < 33) return {1, 0, 1};
        if (std::hypot(x - 30 - shift, y - 30) < 11 + scene * 0.02) return {0.92, 0.72, 0.2};
        const double angle = 0.2 + scene * 0.005;
        if (std::abs((x - 70) * std::cos(angle) + (y - 28) * std::sin(angle)) < 2.5 && x > 50) return {0.2, 0.8, 0.4};
        return {0.12, 0.2, 0.3 + y / 200};
    }

    [[nodiscard]] std::string png() const {
        const Picture picture = make_picture({}, {96, 54});
        for (int y = 0; y < picture.size.height; ++y) {
            for (int x = 0; x < picture.size.width; ++x) {
                Color sum{};
                for (int i = 0; i < samples * samples; ++i) {
                    const int row = i / samples;
                    const Color color = at(x + (i % samples + 0.5) / samples, y + (row + 0.5) / samples);
                    for (int plane = 0; plane < 3; ++plane) sum[plane] += color[plane] / (samples * samples);
                }
                for (int plane = 0; plane < 3; ++plane)
                    picture.row<std::uint8_t>(plane, y)[x] = static_cast<std::uint8_t>(std::lround(255 * sum[plane]));
            }
        }
        const auto bytes = ImageWriter("a.png", {.size = picture.size}, picture.size, {}).encode(picture, {});
        return {bytes.begin(), bytes.end()};
    }
};

TEST_CASE_FIXTURE(Terminal, "in 200 nested screenshots, counters and anti-aliasing pass and a 6x6 bug fails") {
    for (int i = 0; i < 200; ++i) {
        const std::string name = fmt::format("level{}/room{}/shot_{:03}.png", i / 50, i / 10 % 5, i % 10);
        folder.write("old/" + name, Screenshot{.scene = i, .samples = 1 + i % 2, .counter = i}.png());
        folder.write("new/" + name, Screenshot{.scene = i, .samples = 3, .counter = i + 1, .has_bug = i == 137}.png());
    }
    folder.write("rules.json", R"({"rules": [{"match": "**", "args": ["--ignore-antialiasing"]},
                                             {"match": "level*/**", "args": ["--ignore", "0,0,24,8"]}]})");
    const auto only_the_bug_fails = [&](const std::string& command, const std::string& name) {
        const Outcome outcome = run(command + " --each-file --rules rules.json --junit r.xml --overwrite");
        CHECK(outcome.code == 1);
        CHECK(contains(outcome.out, "FAIL level2/room3/" + name));
        CHECK(succeeds("grep -c '<testcase' r.xml; grep -c '<failure' r.xml") == "200\n1\n");
    };
    only_the_bug_fails("daub compare old new", "shot_007.png");
    succeeds("daub run old --recursive --each-file -s none --golden g --update-golden");
    only_the_bug_fails("daub run new --recursive -s none --golden g", "shot_007.none");
    // Neither allowance is enough alone.
    for (const std::string alone : {"--ignore-antialiasing", "--ignore 0,0,24,8"})
        CHECK(contains(run("daub compare old/level0 new/level0 --each-file " + alone).err, "50 of 50"));
}

TEST_CASE_FIXTURE(Terminal, "what is not anti-aliasing is counted") {
    folder.write("a.png", Screenshot{}.png());
    folder.write("moved.png", Screenshot{.shift = 1}.png());
    folder.write("bug.png", Screenshot{.samples = 4, .has_bug = true}.png());
    succeeds(R"(set -e; oiiotool a.png --fill:color=1,1,1 1x1+85+45 -o dot.png
        oiiotool a.png --fill:color=1,1,1 10x1+82+45 -o line.png --fill:color=.6,.6,.6 10x1+82+45 -o faint.png)");
    const auto counted = [&](const std::string& pair) {
        const Outcome outcome =
            run("daub compare --ignore-antialiasing --json " + pair + " | jq .clips[0].frames[0].share");
        return std::lround(std::stod(outcome.out) * 96 * 54);
    };
    CHECK(counted("a.png bug.png") >= 36);
    CHECK(counted("a.png dot.png") == 1);
    CHECK(counted("a.png line.png") == 10);
    CHECK(counted("line.png faint.png") == 10);
    // Each of the disc's 22 rows gains a pixel and loses one.
    CHECK(counted("a.png moved.png") == 44);
}

}  // namespace
}  // namespace daub::test
