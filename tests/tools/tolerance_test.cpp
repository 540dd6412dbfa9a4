#include <doctest/doctest.h>

#include <cmath>

#include "support/command.h"
#include "tools/compare/perception.h"

namespace daub::test {
namespace {

struct ToleranceTest : Terminal {
    /// Grey 100, and the same with 110 in its top left quarter and in 4x4 pixels at the bottom right.
    ToleranceTest() {
        succeeds(R"(set -e; oiiotool --pattern constant:color=.392157,.392157,.392157 32x32 3 -d uint8 -o a.png \
                --fill:color=.431373,.431373,.431373 16x16+0+0 -o b.png --fill:color=.431373,.431373,.431373 4x4+28+28 -o c.png
            oiiotool --pattern constant:color=16,16,16 32x32 3 -d float -o 16.exr -o 16.tif --mulc 1.005 -o near.exr \
                --fill:color=1.1,1.1,1.1 32x32+0+0 -o dim.exr)");
    }

    [[nodiscard]] double figure(const std::string& words, const std::string& name) const {
        return std::stod(run("daub compare " + words + " --json | jq .clips[0].frames[0]." + name).out);
    }
};

TEST_CASE_FIXTURE(ToleranceTest, "ignored areas count in no figure") {
    const std::string rest = "a.png c.png --ignore 0,0,16,16";
    CHECK(figure(rest, "share") == doctest::Approx(16.0 / 768));
    CHECK(figure(rest, "psnr") == doctest::Approx(10 * std::log10(255.0 * 255 / (100.0 * 16 / 768))));
    CHECK(figure(rest, "ignored_differences") == 256);
    succeeds("oiiotool a.png --fill:color=1,0,1 16x16+0+0 --fill:color=.431373,.431373,.431373 4x4+28+28 -o loud.png");
    for (const std::string name : {"flip", "ssim"})
        CHECK(figure(rest, name) == doctest::Approx(figure("a.png loud.png --ignore 0,0,16,16", name)).epsilon(1e-4));
    CHECK(contains(succeeds("daub compare " + rest + " --ignore 28,28,9,9"), "equal but for what is ignored"));
    CHECK(run("daub compare a.png b.png --ignore 0,0,16,15").code == 1);

    succeeds(R"(set -e; oiiotool --pattern constant:color=0 16x16 1 --fill:color=1 8x8+0+0 -d uint8 -o half-size.png
        oiiotool --pattern constant:color=0,0,0,0 32x32 4 --fill:color=0,0,0,1 16x16+0+0 -d uint8 -o alpha.png
        daub compare a.png b.png --ignore half-size.png; daub compare a.png b.png --ignore alpha.png)");
    CHECK(contains(run("daub compare a.png b.png --ignore $STILL").out, "which is not the shape of 32x32"));
    CHECK(contains(run("daub compare a.png b.png --ignore 0,0,32,32").out, "leaves no pixel"));
    CHECK(contains(succeeds("daub compare a.png a.png --ignore 40,0,5,5"), "covers no pixel"));
    fails("daub compare a.png b.png --ignore 1,2,3", 2, "is no rectangle");
    fails("daub compare a.png b.png --ignore gone.png", 2, "gone.png: there is no such file");
}

TEST_CASE_FIXTURE(ToleranceTest, "an ignored area is placed in an EXR's display window, and in subsampled video") {
    succeeds(R"(set -e; oiiotool 16.exr --crop 16x16+16+16 -o part.exr --fill:color=1,1,1 4x4+16+16 -o changed.exr
        daub compare part.exr changed.exr --ignore 16,16,4,4
        oiiotool a.png --fill:color=1,0,0 15x15+0+0 -o red.png
        for name in a red; do daub run $name.png -s none --codec ffv1 --pix-fmt yuv420p -o $name.mkv; done
        daub compare a.mkv red.mkv --ignore 0,0,17,17)");
    CHECK(run("daub compare part.exr changed.exr --ignore 0,0,16,16").code == 1);
}

TEST_CASE_FIXTURE(ToleranceTest, "float pictures are compared above white too") {
    CHECK(figure("16.exr near.exr --max-relative 1", "max_relative") == doctest::Approx(0.005).epsilon(1e-3));
    succeeds(
        "daub compare 16.exr near.exr --max-relative 0.6% && daub compare 16.exr near.exr --max-relative 0 --max-diff "
        ".1");
    succeeds("daub compare 16.exr near.exr --max-flip 0.05 && daub compare 16.exr 16.tif");
    for (const std::string limit : {"--max-flip 0.5", "--min-ssim 0.9", "--max-relative 50%"})
        CHECK(run("daub compare 16.exr dim.exr " + limit).code == 1);
    CHECK(run("daub compare 16.exr near.exr --max-relative 0.4%").code == 1);
    CHECK(figure("16.tif dim.exr", "max_difference") == doctest::Approx(14.9));

    // Flat greys have no features, so FLIP is their lightness difference on the paper's scale. The one exposure takes
    // 16 to 0.85, which the tone curve does to 2.1189.
    const auto lightness = [](double y) { return 116 * std::cbrt(y) - 16; };
    const double x = 0.6 * 2.1189 * 1.1 / 16;
    const double dim = x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
    const double distance = std::pow(lightness(0.85) - lightness(dim), 0.7) / 41.276;
    CHECK(figure("16.exr dim.exr", "flip") == doctest::Approx(0.95 + (distance - 0.4) * 0.05 / 0.6).epsilon(1e-3));
    succeeds("oiiotool 16.exr --mulc 0 -o black.exr");
    CHECK(figure("black.exr dim.exr", "flip") > 0.9);
}

TEST_CASE("HDR-FLIP over several exposures is that of NVIDIA's flip-evaluator") {
    const auto ramps = [](bool with_checks) {
        const Picture picture =
            make_picture({.sample = SampleType::f32, .bits = 32, .transfer = Transfer::linear}, {128, 96});
        for (int y = 0; y < picture.size.height; ++y) {
            for (int x = 0; x < picture.size.width; ++x) {
                const double gain = with_checks && (x / 8 + y / 8) % 2 == 1 ? 1.3 : 1;
                const std::array light{std::exp2(x / 8.0 - 8), std::exp2(y / 8.0 - 6), 0.5};
                for (int plane = 0; plane < 3; ++plane)
                    picture.row<float>(plane, y)[x] = static_cast<float>(gain * light[plane]);
            }
        }
        return Frame{.picture = picture};
    };
    // What that program gave for these two pictures.
    CHECK(std::abs(Perception(1).judge(ramps(false), ramps(true)).flip - 0.218627) < 1e-4);
}

TEST_CASE_FIXTURE(ToleranceTest, "float inputs get EXR goldens, unless PNG ones are there") {
    const std::string go = "daub run shot.exr -s none --golden g ";
    CHECK(succeeds("cp 16.exr shot.exr; " + go + "--update-golden --golden-format png") ==
          "added g/shot.none.0000.png\n");
    CHECK(contains(succeeds("cp dim.exr shot.exr; " + go + "2>&1"), "PNG goldens clip float pictures"));
    CHECK(succeeds(go + "--update-golden --golden-format exr") ==
          "added g/shot.none.0000.exr\nremoved g/shot.none.0000.png\n");
    CHECK(contains(run("cp 16.exr shot.exr; " + go + "--max-flip 0.0001").out, "mean HDR-FLIP is"));
    CHECK(succeeds("rm -r g; " + go + "--update-golden") == "added g/shot.none.0000.exr\n");
    succeeds("daub compare 16.exr g/shot.none.0000.exr");
}

TEST_CASE_FIXTURE(ToleranceTest, "rules apply in order, with masks beside their file") {
    succeeds(
        R"(set -e; mkdir -p x/ui y/ui r; for name in top ui/menu ui/map; do cp a.png x/$name.png; cp b.png y/$name.png; done
        oiiotool --pattern constant:color=0 32x32 1 --fill:color=1 16x16+0+0 -d uint8 -o r/mask.png)");
    folder.write("r/rules.json", R"({"rules": [{"match": "ui/**", "args": ["--max-diff", "10/255"]},
        {"match": "ui/map.png", "args": ["--max-diff", 0]}, {"match": "top.*", "args": ["--ignore", "mask.png"]},
        {"match": "iu/**", "args": []}]})");
    const Outcome outcome = run("daub compare x y --rules r/rules.json --json | jq -c '[.clips[].passed]'");
    CHECK(outcome.out == "[true,false,true]\n");
    CHECK(contains(outcome.err, "r/rules.json: rules[3]: 'iu/**' matches no test"));
    fails("daub compare x y --rules r/rules.json --report r/rules.json --overwrite", 2, "is also an input");
    folder.write("bad.json", R"({"rules": [{"match": "*", "args": ["--max-flip", "2"]}]})");
    fails("daub compare x y --rules bad.json", 2, "bad.json: rules[0]: --max-flip: '2' is not from 0 to 1");
    folder.write("bad.json", R"({"rules": [{"match": "*", "args": ["--html", "a"]}]})");
    fails("daub compare x y --rules bad.json", 2, "bad.json: rules[0].args: unknown option '--html'");
}

TEST_CASE_FIXTURE(ToleranceTest, "--accept replaces only failures that match, and never with something bad") {
    succeeds(R"(set -e; mkdir -p x/ui y/ui; for name in 'it'\''s $(a) [1]' other ui/s.1 ui/s.2 ui/cut; do
            cp a.png "x/$name.png"; cp b.png "y/$name.png"; done
        cp a.png x/ui/lost.png; cp a.png x/ui/s.3.png; cp c.png y/ui/new.png; head -c 60 b.png > y/ui/cut.png)");
    const Outcome outcome = run("daub compare x y --accept 'ui/**' --report r.json");
    CHECK(outcome.code == 1);
    CHECK(succeeds("jq -r '.clips[].accepted[]' r.json") ==
          "added x/ui/new.png\nchanged x/ui/s.1.png\nchanged x/ui/s.2.png\nremoved x/ui/s.3.png\n");
    succeeds("cmp a.png x/ui/lost.png && cmp a.png x/ui/cut.png && cmp b.png x/ui/s.2.png");
    CHECK(run(R"sh(eval "$(jq -r '.clips[0].accept_command' r.json)")sh").code == 1);
    succeeds("cmp b.png x/it*.png && cmp a.png x/other.png");
    CHECK(contains(run("daub compare a.png 16.tif --accept '*'").out, "different kinds of file"));
    CHECK(run("daub compare a.png b.png --ignore 0,0,4096,4096 --accept b.png").code == 1);
    CHECK(run("daub compare a.png b.png --ignore $STILL --accept b.png").code == 1);
    succeeds("! cmp -s a.png b.png");
    succeeds("daub compare a.png b.png --accept b.png && cmp a.png b.png");
}

TEST_CASE_FIXTURE(ToleranceTest, "goldens record what made each frame, and a failure says what differs") {
    const std::string go = "daub run $CLIP -s noir --size 32x18 --golden g ";
    succeeds(go + "--frames 0 --update-golden && " + go + "--frames 1 --seed 1 --update-golden");
    CHECK(contains(run(go + "--frames 0-1").out, "the golden was made with --seed 1, not 0"));
    succeeds(R"(sed -i 's/"daub": "[^"]*"/"daub": "0.0.9"/' g/courtyard.noir.json)");
    const std::string said = run(go + "--frames 0 --seed 2 --protect 0,0,9,9").out;
    for (const std::string part : {"made by daub 0.0.9, not ", "--seed 0, not 2", "--protect (default), not 0,0,9,9"})
        CHECK_MESSAGE(contains(said, part), said);
    // An update that changes no pixel and no setting changes no file.
    succeeds("cp -r g before; " + go + "--frames 0 --update-golden && diff -r g before");
    succeeds("echo '<<<<<<< HEAD' > g/courtyard.noir.json; " + go + "--frames 0");
    CHECK(contains(run(go + "--frames 1").out, "g/courtyard.noir.json:1:1"));
}

TEST_CASE_FIXTURE(ToleranceTest, "a bad input or golden is one failed test, and the page lists failures first") {
    const std::string go = "daub run in -s none --golden g ";
    succeeds("mkdir in; cp a.png b.png c.png in; " + go + "--update-golden");
    succeeds("head -c 60 a.png | tee in/b.png > g/c.none.0000.png");
    CHECK(run(go + "--junit r.xml --html r.html").code == 3);
    CHECK(contains(read_file(folder / "r.xml"), R"(tests="3" failures="2")"));
    CHECK(succeeds("grep -oP '<b>\\K[^<]*' r.html | xargs") == "b.none c.none a.none\n");
    succeeds("cp b.png in; " + go + "--accept c.png && " + go);
}

}  // namespace
}  // namespace daub::test
