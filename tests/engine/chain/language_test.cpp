#include <doctest/doctest.h>

#include "engine/chain/expression.h"
#include "engine/chain/styles.h"
#include "engine/device/devices.h"
#include "support/reference.h"
#include "support/render.h"
#include "support/scratch.h"

namespace daub::test {
namespace {

Value value_of(const std::string& text) {
    return parse_expression({.text = text, .origin = std::make_shared<const std::string>("test")}, nullptr)
        .evaluate({});
}

std::vector<Picture> ones(int count) {
    return std::vector(count, Image({3, 1080}, [](Uv) { return 1; }).picture());
}

/// The first red value of each frame.
std::vector<float> reds(const std::shared_ptr<const Program>& program, int frames = 1) {
    std::vector<float> values;
    for (const Picture& picture : render_clip(program, open_device({.name = "cpu"}), ones(frames)))
        values.push_back(*picture.row<float>(0, 0));
    return values;
}

TEST_CASE("arithmetic has the usual precedence and works on vectors") {
    CHECK(value_of("1+2*3-8/4/2") == Value{6});
    CHECK(value_of("-(1+2)*-.5") == Value{1.5});
    CHECK(value_of("1e-1*10") == Value{1});
    CHECK(value_of("(1,2,3)*2+1") == Value{3, 5, 7});
    CHECK(value_of("1+1, max(2, 3)") == Value{2, 3});
    CHECK(value_of("mix((0,8), (4,0), .25)") == Value{1, 6});
    CHECK(value_of("sin(1000)")[0] == doctest::Approx(0.82687954));
}

TEST_CASE("comparisons give 0 or 1, and bind tighter than not, and, or") {
    CHECK(value_of("(1,2,3)<2") == Value{1, 0, 0});
    CHECK(value_of("(1,2,3)<=2") == Value{1, 1, 0});
    CHECK(value_of("(1,2,3)>2") == Value{0, 0, 1});
    CHECK(value_of("(1,2,3)>=2") == Value{0, 1, 1});
    CHECK(value_of("(1,2,3)==1+1") == Value{0, 1, 0});
    CHECK(value_of("(1,2,3)!=2") == Value{1, 0, 1});
    CHECK(value_of("((0,0,5,5) and (0,-2,0,-2))") == Value{0, 0, 0, 1});
    CHECK(value_of("((0,0,5,5) or (0,-2,0,-2))") == Value{0, 1, 1, 1});
    CHECK(value_of("(1 or 0 and 0)") == Value{1});
    CHECK(value_of("(not 1 > 2 and not not 7)") == Value{1});
    CHECK(value_of("not(0)") == Value{1});
    CHECK(value_of("noise(1)>=0") == Value{1});
    CHECK_THROWS_WITH(value_of("1<2<3"), doctest::Contains("need 'and' between"));
    CHECK_THROWS_WITH(value_of("1=2"), doctest::Contains("needs '=='"));
    CHECK_THROWS_WITH(value_of("1+not(0)"), doctest::Contains("'not' cannot stand here"));
}

TEST_CASE("if, step, smoothstep and mod follow GLSL's formulas") {
    CHECK(value_of("if((1,0), 5, (6,7))") == Value{5, 7});
    CHECK(value_of("if(2>1 and 1, 5, 1/0)") == Value{5});
    CHECK(value_of("step(2, (1,2,3))") == Value{0, 1, 1});
    CHECK(value_of("smoothstep(2, 6, (0,3,4,9))") == Value{0, 0.15625, 0.5, 1});
    CHECK(value_of("smoothstep(2, 2, (1,2))") == Value{0, 1});
    CHECK(value_of("mod((7.5,-1,6,1), (2,3,3,-3))") == Value{1.5, 2, 0, -2});
    CHECK(reds(compile_lines(
                   "let on ($frame>=1 and $frame!=2)\nadd source dest -texture source -sourceMul 0 -addMul $on"),
               4) == std::vector<float>{0, 1, 0, 1});
}

TEST_CASE("$frame and $time follow the frame, and a value that moves out of range is held to it") {
    CHECK(reds(compile_lines("compress source dest -bias $frame -scale 24*$time"), 3) == std::vector<float>{0, 2, 6});
    CHECK(reds(compile_lines("compress source dest -bias 0 -scale 3 -strength $frame*.75-.25"), 3) ==
          std::vector<float>{1, 2, 3});
    CHECK(reds(compile_lines("compress source dest -bias $px -scale $frameWidth")) == std::vector<float>{6});
}

TEST_CASE("a persistent texture starts black and keeps its content") {
    CHECK(reds(compile_lines("texture sum -persistent\nadd source sum -texture sum -addMul .5\ncopy sum dest"), 3) ==
          std::vector<float>{1, 1.5, 1.75});
    // Read before it is written, so that only the next frame depends on the write.
    CHECK(reds(compile_lines("texture last -persistent\ncopy last dest\nadd source last -texture last"), 3) ==
          std::vector<float>{0, 1, 2});
}

TEST_CASE("a generator that is left out for lack of a pass gives IN") {
    for (const std::string matte : {"matte?", "matte.hero?", "depth?"}) {
        CHECK(reds(compile_lines("texture t\ncompress source t -bias 0 -scale 2\nselect t dest -matte " + matte), 2) ==
              std::vector<float>{2, 2});
    }
}

TEST_CASE("use, stacking, --set and -quality") {
    const Scratch folder;
    const std::string gain =
        folder.write("parts/gain.chain", "filterChain\nparam by 2\ncompress source dest -bias 0\n  -scale $by\nend");
    const std::string outer =
        folder.write("outer.chain",
                     "filterChain\nparam twice 3\nuse parts/gain.chain source dest -by $twice*2 -strength .5\n"
                     "use parts/gain.chain dest dest -quality mid,high\nend");
    CHECK(reds(compile({.styles = {outer}}))[0] == (1 + 6) / 2.0 * 2);
    CHECK(reds(compile({.styles = {outer}, .quality = Quality::low}))[0] == (1 + 6) / 2.0);
    CHECK(reds(compile({.styles = {outer, gain}, .sets = {{"twice", "1"}, {"by", "5"}}}))[0] == (1 + 2) / 2.0 * 2 * 5);
}

TEST_CASE("the planner culls what is unused, computes constants once and reuses buffers") {
    const Size size{640, 360};
    const ProgramSummary summary = summarize(
        compile_lines(
            "texture a\ntexture b\nsobel source a\nnoise source b\nblur b b -scaleX 1\nadd source dest -texture b"),
        size);
    REQUIRE(summary.passes.size() == 4);
    CHECK(summary.passes[0].culled);
    CHECK((summary.passes[1].constant && summary.passes[2].constant && !summary.passes[3].constant));
    REQUIRE(summary.stages.size() == 1);
    for (const std::string& kernel : summary.stages[0]) CHECK((kernel != "Sobel" && kernel != "Blur"));

    std::string lines = "copy source dest\nsobel dest dest\nsobel dest dest\n";
    const std::size_t few = summarize(compile_lines(lines), size).unfused_bytes;
    for (int pass = 0; pass < 20; ++pass) lines += "sobel dest dest\n";
    CHECK(summarize(compile_lines(lines), size).unfused_bytes == few);
}

TEST_CASE("every built-in style documents itself, and takes each param at both ends of its range") {
    for (const std::string& style : built_in_styles()) {
        const StyleInfo info = describe_style(style);
        CHECK_FALSE(info.summary.empty());
        for (const StyleParam& param : info.params) {
            INFO(style, " ", param.name);
            CHECK_FALSE(param.help.empty());
            for (const std::optional<double> end : {param.min, param.max}) {
                if (!end) continue;
                const auto program = compile({.styles = {style}, .sets = {{param.name, fmt::format("{}", *end)}}});
                CHECK_NOTHROW(summarize(program, {7680, 4320}));
                CHECK_NOTHROW(summarize(program, {1, 1}));
            }
        }
    }
}

}  // namespace
}  // namespace daub::test
