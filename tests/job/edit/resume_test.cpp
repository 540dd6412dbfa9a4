#include <doctest/doctest.h>

#include "job/edit/clips.h"

namespace daub::test {
namespace {

/// 36 s at an uneven rate near 10 frames a second, with two tracks of sound.
struct ResumeTest : EditTest {
    static constexpr const char* more_functions = R"sh(
        content() { ff -i $1 -map 0:v -fps_mode passthrough -enc_time_base -1 -f framecrc - | grep -v '^#'; ff -i $1 -map 0:a -c copy -f framecrc - | grep -v '^#'; }
        # stop_at SIGNAL PERCENT JOB...
        stop_at() {
            daub run "${@:3}" --skip-existing --progress json > >(while read -r line; do
                line=${line#*: }; ((${line%%,*} < $2)) || kill -$1 $(cat id) 2> /dev/null; done) &
            echo $! > id; wait $! || true; rm -f id
        }
    )sh";

    ResumeTest() {
        script(
            R"sh(ff -stream_loop 8 -r 12 -i in.mp4 -f lavfi -i sine=440:d=36 -f lavfi -i sine=880:d=36 -map 0 -map 1 -map 2 \
            -vf "select='mod(n+1,6)',scale=96:54" -fps_mode vfr -g 20 long.mp4)sh");
    }
    std::string with_more(const std::string& text) const { return script(more_functions + text); }
};

TEST_CASE_FIXTURE(ResumeTest,
                  "a video that is killed at random moments and resumed has a whole run's frames, times and sound") {
    for (const std::string job :
         {"mp4 -s painterly --crf 0", "mkv -s shadow-move --codec ffv1 --fps 15",
          "mov -s old-film --codec prores --start 3 --end 33", "webm -s noir --crf 0 --encoder-option lossless=1"}) {
        CAPTURE(job);
        with_more("RANDOM=7; set -- " + job + R"sh(; type=$1; shift; mkdir $type; cd $type
            daub run ../long.mp4 "$@" -o whole.$type
            for signal in KILL TERM KILL; do stop_at $signal $((20 + RANDOM % 40)) ../long.mp4 "$@" -o out.$type; done
            daub run ../long.mp4 "$@" -o out.$type --skip-existing
            same <(content whole.$type) <(content out.$type); test "$(ls -A | xargs)" = "out.$type whole.$type")sh");
    }
}

TEST_CASE_FIXTURE(ResumeTest,
                  "a resumed video keeps its finished segments and its state, if they are this job's and whole") {
    const std::string stopped =
        "rm -rf out.mkv .out*; job='long.mp4 -s painterly --size 320x180 --codec ffv1 -o out.mkv'; stop_at KILL 52 "
        "$job; ";
    const std::string resumed =
        " --skip-existing --report - | jq -c '.inputs[0] | [.kept_frames > 0, .kept_frames + .frames, .replayed_frames "
        "> 0]'";
    CHECK(with_more(stopped + "daub run $job" + resumed + "; mv out.mkv good.mkv") == "[true,360,false]\n");
    CHECK(with_more(stopped + "truncate -s -500 $(ls -v .out.mkv.segments/to.* | tail -n 1); daub run $job" + resumed +
                    "; daub compare good.mkv out.mkv > /dev/null")
              .starts_with("[true,360,"));
    CHECK(with_more(stopped + "daub run $job --seed 2" + resumed) == "[false,360,false]\n");
}

TEST_CASE_FIXTURE(ResumeTest, "a range that is written in segments is still a piece") {
    with_more(R"sh(go() { daub run long.mp4 -s noir --crf 0 "$@"; }
        go -o whole.mp4; go --shard 1/2 -o 1.mp4 --skip-existing; go --shard 2/2 -o 2.mp4 --skip-existing
        daub join 1.mp4 2.mp4 -o joined.mp4; same <(content whole.mp4) <(content joined.mp4))sh");
}

TEST_CASE_FIXTURE(EditTest, "what a killed run left of the same output is removed, and nothing else") {
    CHECK(script(R"sh(mkdir d; true & gone=$!; wait
        touch d/.a.mp4.$gone-0.part d/.b.mp4.$gone-0.part d/.a.mp4.$$-0.part d/.f.0001.png.$gone-3.part d/.f.0009.png.$gone-4.part
        flock d/.a.mp4.$gone-1.part daub run in.mp4 -s none -o d/a.mp4; daub run in.mp4 -s none --frames 1 -o d/f.#.png
        LC_ALL=C ls -A d | sed "s/$gone/gone/; s/$$/alive/" | LC_ALL=C sort | xargs)sh") ==
          ".a.mp4.alive-0.part .a.mp4.gone-1.part .b.mp4.gone-0.part .f.0009.png.gone-4.part a.mp4 f.0001.png\n");
}

}  // namespace
}  // namespace daub::test
