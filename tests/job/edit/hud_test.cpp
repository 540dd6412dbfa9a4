#include <doctest/doctest.h>
#include <fmt/format.h>

#include "job/edit/clips.h"
#include "support/gpu.h"

namespace daub::test {
namespace {

/// 320x180 at 12 frames a second: the camera pans for 3 s and then rests for 9. `hud.mkv` has a yellow panel at 20,20
/// throughout, and a blue one at 200,120 from 1 s to 2.5 s.
struct HudTest : EditTest {
    HudTest() {
        script(
            R"sh(ff -i $STILL -vf "loop=143:1,setpts=N/12/TB,crop=320:180:8*min(n\,36):150+min(n\,36)/2" -r 12 -c:v ffv1 -pix_fmt bgr0 clean.mkv
            ff -i clean.mkv -vf "drawbox=20:20:60:16:black:fill,drawbox=23:23:54:10:yellow:fill,drawbox=200:120:40:20:blue:fill:enable='between(t,1,2.49)'" \
                -c:v ffv1 -pix_fmt bgr0 hud.mkv
            cat > mean.sh <<'EOF'
mean() { raw $1 "select=eq(n\,$2),crop=$3" gray | od -An -v -tu1 -w1 | awk '{ sum += $1 } END { printf "%.1f ", sum / NR / 255 }'; }
EOF)sh");
    }
};

TEST_CASE_FIXTURE(HudTest, "the HUD is found while it shows, and kept while the camera rests") {
    script("daub matte hud.mkv --matte hud -o found.mkv --codec ffv1");
    const std::string means = ". ./mean.sh; for n in 0 11 12 29 30 140; do mean found.mkv $n ";
    CHECK(script(means + "60:16:20:20; done") == "1.0 1.0 1.0 1.0 1.0 1.0 ");
    CHECK(script(means + "40:20:200:120; done") == "0.0 0.0 1.0 1.0 0.0 0.0 ");
    CHECK(script(means + "320:70:0:44; done") == "0.0 0.0 0.0 0.0 0.0 0.0 ");
}

TEST_CASE_FIXTURE(HudTest, "a protected HUD is untouched, and the style sees the scene without it") {
    script(R"sh(printf 'filterChain\nblur source dest -scaleY 6\nend' > soft.chain
        go() { daub run $1 -s soft.chain --frames 20 --overwrite -o "${@:2}"; }
        daub run hud.mkv -s none --frames 20 -o plain.png; go clean.mkv clean.png; go hud.mkv smeared.png --protect 20,20,60,16
        go hud.mkv auto.png --protect auto; go hud.mkv filled.png --protect 20,20,60,16 --protect-fill
        beside() { for file in $1 clean; do ff -i $file.png -vf crop=60:8:20:39 $file-part.png; done; daub compare $1-part.png clean-part.png --min-psnr 29 > /dev/null; }
        for file in auto filled; do same <(raw $file.png crop=60:16:20:20) <(raw plain.png crop=60:16:20:20); beside $file; done
        if beside smeared; then exit 1; fi
        same <(hashes hud.mkv -s none --protect auto --frames 20) <(hashes hud.mkv -s none --frames 20))sh");
}

TEST_CASE_FIXTURE(HudTest, "a frame's HUD does not depend on which frames are rendered") {
    script(
        R"sh(in_shards hud.mkv -s bloom --protect auto; hashes hud.mkv -s bloom --protect auto --frames 3,25,130 > some
        test $(grep -cFxf some whole) = 3
        ff -i hud.mkv -frames:v 30 -start_number 5 s.%04d.png; in_shards s.#.png -s painterly --protect auto --crop 10,10,280,160)sh");
}

TEST_CASE_FIXTURE(HudTest, "where nothing moves, nothing is protected, and that is said") {
    script("ff -ss 4 -i hud.mkv -t 2 -c:v ffv1 still.mkv");
    for (const std::string input : {"still.mkv", "$STILL"}) {
        CHECK(contains(run("daub run " + input + " -s noir --protect auto -o null").err,
                       "too little of the picture moves"));
        script(fmt::format("same <(hashes {0} -s noir --protect auto) <(hashes {0} -s noir)", input));
    }
    refuses("hashes - -s noir --protect auto < still.mkv", 2, "finding the HUD reads the input more than once");
    refuses("hashes still.mkv -s noir --protect-fill", 2, "add a mask");
}

TEST_CASE_FIXTURE(HudTest,
                  "the HUD is the same on a GPU" * doctest::test_suite("cuda") * doctest::skip(skip_without_gpu())) {
    script(
        "on_both hud.mkv -s bloom --protect auto --frames 14-15; on_both hud.mkv -s bloom --protect 1,2,30,40 "
        "--protect-fill --frames 14");
}

}  // namespace
}  // namespace daub::test
