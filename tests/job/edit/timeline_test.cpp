#include <doctest/doctest.h>

#include <cmath>
#include <sstream>

#include "job/edit/clips.h"
#include "support/gpu.h"

namespace daub::test {
namespace {

/// `white.chain` paints everything white, so that over black a pixel shows the style's share. `levels` lists that
/// pixel.
struct TimelineTest : EditTest {
    TimelineTest() {
        script(R"sh(printf 'filterChain\nlevels source dest -low 1 -high 1\nend' > white.chain
            ff -f lavfi -i color=black:16x8:r=10:d=2 -c:v ffv1 -pix_fmt bgr0 black.mkv)sh");
    }

    [[nodiscard]] std::vector<double> levels(const std::string& job) const {
        std::istringstream numbers(script("daub run " + job +
                                          " -o out.mkv --codec ffv1 --pix-fmt bgr0 --no-audio --overwrite; raw out.mkv "
                                          "crop=1:1:0:0,extractplanes=g gray | od -An -v -tu1"));
        std::vector<double> found;
        for (int code = 0; numbers >> code;) found.push_back(code / 255.0);
        return found;
    }
};

void check_near(const std::vector<double>& found, const std::vector<double>& wanted, double slack = 0.004) {
    REQUIRE(found.size() == wanted.size());
    for (std::size_t index = 0; index < found.size(); ++index) {
        CAPTURE(index);
        CHECK(std::abs(found[index] - wanted[index]) <= slack);
    }
}

TEST_CASE_FIXTURE(TimelineTest, "--during, --fade and --strength shape a style in the input's own time") {
    check_near(levels("black.mkv -s white.chain --during .2-.4,0:00.7- --end 1"), {0, 0, 1, 1, 0, 0, 0, 1, 1, 1});
    // A smoothstep is 0.156 a quarter of the way up.
    check_near(levels("black.mkv -s white.chain --during 1-1.9 --fade .4 --strength .5 --start 1"),
               {0, .078, .25, .422, .5, .5, .422, .25, .078, 0});
    check_near(levels("black.mkv -s white.chain --strength '$clipTime' -s none --during 5-6 --frames 3-4"), {.3, .4});
    script("ff -i black.mkv -start_number 1001 s.%04d.png");
    check_near(levels("s.#.png --fps 10 -s white.chain --during .1-.3 --frames 1001-1004"), {0, 1, 1, 0});
    refuses("hashes in.mp4 --during 1-2 -s noir", 2, "put it after a -s");
    refuses("hashes in.mp4 -s noir --during 2-1", 2, "does not end after");
    refuses("hashes in.mp4 -s noir --fade 1", 2, "--during");
    refuses("hashes in.mp4 -s noir --strength 2", 2, "from 0 to 1");
    refuses("hashes in.mp4 -s noir --only villain --matte hero=box.mkv", 2, "hero");
}

TEST_CASE_FIXTURE(TimelineTest, "--only, --except and --wipe choose where a style is seen") {
    script(R"sh(go() { daub run in.mp4 --frames 0 --overwrite -o "$@"; }
        go plain.png -s none; go styled.png -s noir
        inside=crop=20:30:20:30; outside=crop=100:90:60:0
        go only.png -s noir --only hero --matte hero=box.mkv; go except.png -s noir --except matte --matte box.mkv
        same <(raw only.png $inside) <(raw styled.png $inside); same <(raw only.png $outside) <(raw plain.png $outside)
        same <(raw except.png $inside) <(raw plain.png $inside); same <(raw except.png $outside) <(raw styled.png $outside)
        go wipe.png -s noir --wipe .25
        same <(raw wipe.png crop=39:90:0:0) <(raw plain.png crop=39:90:0:0); same <(raw wipe.png $outside) <(raw styled.png $outside)
        same <(hashes in.mp4 -s shadow-move --only hero --matte hero=box.mkv --matte other=key:green) <(hashes in.mp4 -s shadow-move --matte box.mkv)
        in_shards in.mp4 -s painterly --except matte -s shadow-move --during .5-1.5 --fade .2 --matte box.mkv --wipe '$clipTime/2')sh");
}

TEST_CASE_FIXTURE(TimelineTest, "the timeline reaches a farm's tasks and its checkpoints") {
    script(
        R"sh(job=(in.mp4 --start .25 -s painterly --during 0-1.5 -s shadow-move --during .6-1.1 --strength .8 --matte box.mkv --aspect 1:1 --follow)
        daub farm --shards 4 --dir p -- run "${job[@]}" -o null --hashes farm --device cpu
        for task in state 'piece 1-4' join; do bash p/task.sh $task 2>> said; done; test ! -s said; same farm <(hashes "${job[@]}"))sh");
    refuses(
        "hashes in.mp4 -s painterly --frames 3 --save-state a > /dev/null; hashes in.mp4 -s painterly --strength .5 "
        "--load-state a",
        2, "--strength");
}

constexpr const char* with_cuts = R"sh(ff -i in.mp4 -f lavfi -i mandelbrot=160x90:r=24 -filter_complex \
    '[0]setsar=1,split[a][c];[1]trim=end_frame=24,setsar=1[b];[a][b][c]concat=3' -crf 10 -g 12 -pix_fmt yuv420p cuts.mp4
)sh";

TEST_CASE_FIXTURE(TimelineTest, "$shot and $shotTime count from the input's start, in any range") {
    script(with_cuts +
           std::string("printf 'filterChain\\nparam v 0\\nlevels source dest -low $v -high $v\\nend' > v.chain"));
    for (const std::string cuts : {"auto", "auto", "48,72"}) {
        check_near(levels("cuts.mp4 -s v.chain --set 'v=$shot/4' --frames 47,48,71,72,100 --cuts " + cuts),
                   {0, .25, .25, .5, .5});
        check_near(levels("cuts.mp4 -s v.chain --set 'v=$shotTime' --frames 12,60,78 --cuts " + cuts), {.5, .5, .25});
    }
    script("printf 'filterChain\\nparam shot .5\\nlevels source dest -low $shot -high $shot\\nend' > own.chain");
    check_near(levels("black.mkv -s own.chain --frames 0"), {.5});
}

TEST_CASE_FIXTURE(TimelineTest, "a replay starts at the last cut, and gives a whole run's pixels") {
    script(with_cuts);
    for (const std::string style :
         {"painterly", "shadow-move --cuts 48,72", "cloak --matte key:green --crop 8,0,140,90", "painterly --fps 40"}) {
        CAPTURE(style);
        script("job='cuts.mp4 -s " + style + R"sh('; hashes $job > whole
            for range in 70-73 72 100-101; do hashes $job --frames $range > part; test -s part; test -z "$(grep -vFxf whole part)"; done)sh");
    }
    CHECK(script("daub run cuts.mp4 -s painterly --frames 100 -o null --report - | jq .inputs[0].replayed_frames") ==
          "30\n");
    CHECK(
        contains(run("timeout 3 daub run cuts.mp4 -s painterly --cuts none --size 3840x2160 --frames 100 -o null").err,
                 "--warmup"));
}

TEST_CASE_FIXTURE(TimelineTest, "the sound variables follow their formulas in every codec") {
    // A sine of 2 kHz at -20 dB for a second, then silence, then one of 40 Hz at -6 dB from 1.5 s.
    script(
        R"sh(ff -f lavfi -i "aevalsrc='if(lt(t,1),0.1*sin(2*PI*2000*t),if(lt(t,1.5),0,0.5*sin(2*PI*40*t)))':s=48000:d=2" sound.wav)sh");
    for (const std::string codec : {"pcm_s16le", "flac", "aac", "libopus", "ac3"}) {
        CAPTURE(codec);
        script("ff -i black.mkv -i sound.wav -c:v copy -c:a " + codec + " loud.mkv");
        const std::string job = "loud.mkv -s white.chain --frames ";
        check_near(levels(job + "5,12,18 --strength '$loudness'"), {1 - 20 / 60.0, 0, 1 - 6.02 / 60}, 0.015);
        // Two poles at 150 Hz take 45 dB off 2 kHz, and 0.6 dB off 40 Hz.
        check_near(levels(job + "5,18 --strength '$bass'"), {0, 1 - 6.6 / 60}, 0.015);
        check_near(levels(job + "8,14,15,16,19 --strength '$beat'"), {0, 0, 1, .36, 0}, 0.16);
        script("in_shards loud.mkv -s white.chain --strength '($loudness+$bass+$beat)/3'");
    }
    CHECK(contains(run("daub run in.mp4 -s noir --strength '$beat' -o null").err, "has no sound"));
}

TEST_CASE_FIXTURE(TimelineTest, "a --during that is repeated, or misses every frame, does not pass in silence") {
    refuses("hashes in.mp4 -s noir --during 0-1 --during 1-2", 2, "list the ranges");
    const std::string job = "daub run in.mp4 -s noir --start 1 --duration .2 -o null --during ";
    CHECK(contains(run(job + "0-.2").err, "noir shows in none of these frames"));
    CHECK(!contains(run(job + "1.1-2").err, "shows in none"));
}

TEST_CASE_FIXTURE(TimelineTest, "the timeline is the same on a GPU" * doctest::test_suite("cuda") *
                                    doctest::skip(skip_without_gpu())) {
    script(R"sh(ff -i in.mp4 -f lavfi -i sine=d=1 -frames:v 4 loud.mkv
        on_both loud.mkv -s noir --only matte --strength '$loudness' -s bloom --except matte --during .04-.2 --fade .1 --matte box.mkv --wipe '$shotTime')sh");
}

}  // namespace
}  // namespace daub::test
