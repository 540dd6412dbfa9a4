#include <doctest/doctest.h>
#include <fmt/format.h>

#include "support/command.h"
#include "support/gpu.h"

namespace daub::test {
namespace {

/// `go` runs the style on `$IN`; `split` analyses each range into the folder `s`.
std::string with_style(const std::string& style, const std::string& script) {
    return "set -e; go() { daub run ${IN:-$CLIP} -s " + style +
           R"( --size 96x54 --device ${ON:-cpu} -o null "$@"; }
           split() { for range in "$@"; do go --frames $range --analyse s; done; }
           )" +
           script;
}

struct CarryTest : Terminal {
    CarryTest() {
        succeeds(R"(ln -s ${CLIP%.mp4}-matte.mkv matte.mkv
            printf 'filterChain\ntexture t -persistent\nadd source t -texture t -sourceMul .3 -addMul .7\ncopy t dest\nend' > trail.chain)");
    }
};

const std::vector<std::string> styles_with_state{"painterly",
                                                 "painterly --set sortFrames=3 --set fine=2 --matte matte.mkv",
                                                 "shadow-move",
                                                 "shadow-move-classic --matte matte.mkv --cuts none",
                                                 "cloak --matte matte.mkv",
                                                 "fur --matte matte.mkv",
                                                 "brushed-metal --matte matte.mkv",
                                                 "oil-paint -s watercolor -s painterly --set follow=1 --set steady=1",
                                                 "comic -s pencil -s pixel-art",
                                                 "gouache -s aquarelle -s pixel-art --set palette=nes -s vhs -s crt",
                                                 "trail.chain"};

TEST_CASE_FIXTURE(CarryTest, "analyses made in any order carry to the very checkpoints of a whole run") {
    for (const std::string& style : styles_with_state) {
        CAPTURE(style);
        CHECK(succeeds(with_style(style, R"(rm -rf s w; mkdir w
            go --frames 3,8,9,14 --save-state w/at.####.state
            split 10-14 9 4-8 0-3
            ls s | xargs; daub carry s --from 3 --device cpu | xargs; diff -r s w)")) ==
              "at.0003.state at.0008.analysis at.0009.analysis at.0014.analysis\n3 8 9 14\n");
    }
}

TEST_CASE_FIXTURE(CarryTest, "a part that holds a cut needs no earlier state") {
    succeeds(R"(ffmpeg -v error -i $CLIP -f lavfi -i mandelbrot=640x360:r=24 -filter_complex \
        '[0]trim=end_frame=7,setsar=1[a];[1]trim=end_frame=8,setsar=1[b];[a][b]concat' -crf 10 -pix_fmt yuv420p cut.mp4)");
    for (const std::string& style : styles_with_state) {
        CAPTURE(style);
        const bool is_listed = style.find("--cuts") != std::string::npos;
        const std::string words = is_listed ? style.substr(0, style.find("--cuts")) + "--cuts 7" : style;
        CHECK(succeeds(with_style(words, R"(rm -rf s w; mkdir w; IN=cut.mp4
            go --frames 9,13 --save-state w/at.####.state
            split 10-13 5-9; daub carry s --to 13 --device cpu; diff -r s w)")) == "13\n");
    }
}

TEST_CASE_FIXTURE(CarryTest, "analyses and their carrying may be on different devices" * doctest::test_suite("cuda") *
                                 doctest::skip(skip_without_gpu())) {
    for (const std::string style : {"painterly", "shadow-move"}) {
        succeeds(with_style(style, R"(rm -rf s w; mkdir w
            go --frames 1,3,5 --save-state w/at.####.state
            split 0-1 2-3; ON=cuda split 4-5
            daub carry s --to 3 --device cuda; daub carry s --to 5 --device cpu; diff -r s w)"));
    }
}

TEST_CASE_FIXTURE(CarryTest, "many processes may carry in one folder at once") {
    succeeds(with_style("painterly", R"(mkdir w; go --frames 1-23x2 --save-state w/at.####.state
        for first in $(seq 0 2 22); do split $first-$((first + 1)); done
        for frame in 23 5 11 17 23; do daub carry s --to $frame & daub carry s --from $frame & done
        for id in $(jobs -p); do wait $id; done; diff -r s w)"));
}

TEST_CASE_FIXTURE(CarryTest, "an analysis that is damaged, or of another job, makes no checkpoint") {
    succeeds(with_style("painterly", "split 0-3 4-7; cp s/at.0007.analysis good"));
    const std::string carry = "; daub carry s --to 7";
    for (const std::string length : {"0", "20", "300", "-9000", "-1"})
        fails(fmt::format("cp good s/at.0007.analysis; truncate -s {} s/at.0007.analysis{}", length, carry), 3,
              "is damaged");
    fails("cp good s/at.0007.analysis; printf xyz | dd of=s/at.0007.analysis bs=1 seek=20000 conv=notrunc status=none" +
              carry,
          3, "checksum");
    fails(with_style("painterly --seed 2", "split 4-7" + carry), 3, "does not follow from s/at.0003.state");
    fails("cp good s/at.0007.analysis; truncate -s 99 s/at.0003.state" + carry, 3, "is damaged, so it is removed");
    CHECK(succeeds("ls s") == "at.0007.analysis\n");
    fails("daub carry nowhere --to 7", 3, "is not a folder");
    fails("daub carry s", 2, "--from");
    fails(with_style("noir", "split 4-7"), 2, "keeps no state");
    fails(with_style("painterly", "split 4-8x2"), 2, "one unbroken run");
}

TEST_CASE_FIXTURE(CarryTest, "a checkpoint is refused once a style's file is edited, also after an empty one") {
    folder.write("empty.glsl", "");
    folder.write("tint.glsl", "const float tint = .5;");
    folder.write("look.glsl",
                 "#include \"empty.glsl\"\n#include \"tint.glsl\"\n"
                 "void mainImage(out vec4 color, vec2 at) { color = vec4(tint); }");
    const std::string style = "look.glsl -s trail.chain";
    succeeds(with_style(style, "go --frames 4 --save-state a; go --frames 5 --load-state a"));
    fails(with_style(style, "sed -i s/.5/.6/ tint.glsl; go --frames 5 --load-state a"), 2, "a: ");
}

TEST_CASE_FIXTURE(CarryTest, "a checkpoint is refused once a side file that it has seen is edited") {
    succeeds(R"(set -e; daub matte $CLIP --matte matte.mkv --frames 0-9 -o m.#.png
        echo '{"fov_x_degrees": 60}' > camera.json; cp m.0000.png hud.png)");
    const std::string style = "shadow-move --matte m.#.png --camera camera.json --protect hud.png";
    succeeds(
        with_style(style, "go --frames 4 --save-state a; cp m.0000.png m.0006.png; go --frames 5-7 --load-state a"));
    const auto after = [&](const std::string& edit, const std::string& name) {
        fails(with_style(style, "cp " + name + " kept; " + edit + "; trap 'mv kept " + name +
                                    "' EXIT; go --frames 5 --load-state a"),
              2, "whose content");
    };
    after("sed -i s/60/61/ camera.json", "camera.json");
    after("cp m.0009.png m.0002.png", "m.0002.png");
    after("cp m.0009.png hud.png", "hud.png");
}

}  // namespace
}  // namespace daub::test
