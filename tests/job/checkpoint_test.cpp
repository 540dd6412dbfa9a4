#include <doctest/doctest.h>

#include "job/checkpoint_file.h"
#include "support/command.h"
#include "support/gpu.h"

namespace daub::test {
namespace {

/// `go` prints the hashes of a small run.
std::string with_go(const std::string& style, const std::string& script) {
    return "go() { daub run ${IN:-$CLIP} -s " + style +
           " --size 160x90 --device ${ON:-cpu} -o null --hashes - \"$@\"; }\n" + script;
}

const char* const trail =
    R"(printf 'filterChain\ntexture t -persistent\nadd source t -texture t -sourceMul .3 -addMul .7\ncopy t dest\nend' > trail.chain)";

TEST_CASE("pieces equal a whole run, by replay and by checkpoint") {
    for (const std::string style : {"shadow-move", "painterly --set sortFrames=3", "oil-paint --set follow=1", "flow",
                                    "trail.chain", "pencil -s pixel-art"}) {
        CAPTURE(style);
        const Terminal terminal;
        terminal.succeeds(trail);
        terminal.succeeds("daub run $CLIP -s none --size 160x90 --frames 2-19 -o in.####.png");
        for (const std::string input : {"$CLIP", "in.####.png"}) {
            CAPTURE(input);
            terminal.succeeds(with_go(style, "IN=" + input + R"(; set -e; rm -f *.state
                go --frames 2-19 > whole
                (go --frames 2-6; go --frames 7-12; go --frames 13-19) | cmp - whole
                go --frames 4-16x6 | cmp - <(grep -E '^(4|10|16) ' whole)
                (go --frames 2-6 --save-state a.state
                 go --frames 7-12 --load-state a.state --save-state a.state --overwrite
                 go --load-state a.state | sed -n 1,7p) | cmp - whole
                go --frames 5,11 --save-state at.##.state > /dev/null
                (for range in 2-5 6-14 15-19; do go --frames $range --load-state at.##.state; done) | cmp - whole)"));
        }
    }
}

TEST_CASE("a resampled video's pieces equal a whole run") {
    Terminal().succeeds(with_go("shadow-move", R"(set -e
        for fps in 10 50; do
            go --fps $fps --frames 0-15 > whole
            (go --fps $fps --frames 0-7 --save-state a --overwrite; go --fps $fps --frames 8-15) | cmp - whole
            go --fps $fps --frames 8-15 --load-state a | grep -cFxf - whole
        done)"));
}

TEST_CASE("a checkpoint saves the replay, and a warm-up shortens it") {
    const Terminal terminal;
    const std::string replayed =
        "replayed() { daub run $CLIP -s shadow-move --size 160x90 -o null --report - \"$@\" | jq "
        ".inputs[0].replayed_frames; }\n";
    CHECK(terminal.succeeds(replayed + "replayed --frames 9 --save-state a; replayed --frames 12 --load-state a; "
                                       "replayed --frames 12 --warmup 3") == "9\n2\n3\n");
    CHECK(terminal.run(with_go("shadow-move", "go --frames 12 --warmup 3")).err.find("approximates") !=
          std::string::npos);
    terminal.succeeds(with_go("shadow-move",
                              "cmp <(go --frames 12 --warmup 12) <(go --frames 12) && cmp <(go --frames 12 --warmup 3) "
                              "<(go --frames 4,12 --warmup 3 | tail -1)"));
}

TEST_CASE("a checkpoint of format version 1 loads, and each of its items is still in use") {
    const Terminal terminal;
    const std::string old = DAUB_SOURCE_DIR "/testdata/shadow-move-v1.state";
    terminal.succeeds("daub run $CLIP -s shadow-move --size 48x28 --frames 6 -o null --save-state new --load-state " +
                      old);
    const Snapshot now = read_checkpoint(terminal.folder / "new").state;
    const Snapshot then = read_checkpoint(old).state;
    CHECK(then.time == doctest::Approx(5.0 / 24));
    CHECK(then.items.size() == 6);
    for (const auto& [name, item] : then.items) {
        REQUIRE(now.items.contains(name));
        CHECK(now.items.at(name).size == item.size);
        CHECK(now.items.at(name).channels == item.channels);
    }
}

TEST_CASE("a checkpoint that is damaged or does not match is refused with the reason") {
    const Terminal terminal;
    terminal.succeeds(with_go("shadow-move", "go --frames 0-3 --save-state a"));
    const auto refuses = [&](const std::string& script, int code, const std::string& part) {
        terminal.fails(with_go("shadow-move", script), code, part);
    };
    refuses("go --load-state missing", 3, "missing: the checkpoint cannot be read");
    refuses("go --load-state $CLIP", 3, "is not a daub checkpoint");
    refuses("head -c 999 a > b; go --load-state b", 3, "it has 999 bytes instead of");
    refuses("cp a b; printf X | dd of=b bs=1 seek=5000 conv=notrunc status=none; go --load-state b", 3,
            "its checksum is wrong");
    refuses("cp a b; printf '\\x09' | dd of=b bs=1 seek=8 conv=notrunc status=none; go --load-state b", 3,
            "format version 9");
    refuses("go --load-state a --seed 4", 2, "--seed 0, not 4");
    refuses("go --load-state a --set speed=2", 2, "--set (none), not speed=2");
    refuses("go --load-state a -s noir", 2, "style shadow-move, not shadow-move + noir");
    refuses("daub run $CLIP -s shadow-move -o null --size 80x46 --load-state a", 2, "size 160x90, not 80x46");
    refuses("go --load-state a --frames 3-5", 2, "saved after frame 3, so it cannot give frame 3");
    refuses("daub run $CLIP -s noir --frames 0-5 -o other.y4m; IN=other.y4m go --load-state a", 2,
            "saved from another input");
    refuses("go --load-state a --warmup 2", 2, "give one of them");
    refuses("go --save-state a", 4, "--overwrite");
    refuses("go --save-state $CLIP --overwrite", 2, "is also an input");
}

TEST_CASE("a shadow move says when it guesses the matte, and ends on the source's own samples") {
    const Terminal terminal;
    CHECK(terminal.run(with_go("shadow-move", "go --frames 0-1")).err.find("--matte motion") != std::string::npos);
    CHECK(terminal.run(with_go("shadow-move", "go --frames 0-1 --matte motion")).err.empty());
    terminal.succeeds(R"(set -e; last() { daub run $CLIP --frames $1 -o null --hashes - "${@:2}"; }
        cmp <(last 15 -s none) <(last 15 -s shadow-move --set active=0-.2 --set decay=5)
        ! cmp <(last 4 -s none) <(last 4 -s shadow-move --set active=0-.2 --set decay=5))");
}

TEST_CASE("wisps follow tracks, and wrong tracks or ranges are refused") {
    const Terminal terminal;
    terminal.folder.write(
        "t.json",
        R"({"width": 16, "height": 9, "tracks": [{"points": [{"frame": 0, "x": 2, "y": 2}, {"frame": 6, "x": 14, "y": 2}]}]})");
    const std::string row = terminal.succeeds(R"(
        ffmpeg -v error -f lavfi -i color=black:160x90:d=1 -pix_fmt yuv444p black.y4m
        daub run black.y4m -s shadow-move --set tracks=t.json --set speed=0 --frames 6 -o b.png
        ffmpeg -i b.png -vf format=gray,bbox=min_val=8 -f null - 2>&1 | grep -o 'x1:.*y2:[0-9]*')");
    int left = 0;
    int right = 0;
    int top = 0;
    int bottom = 0;
    REQUIRE(std::sscanf(row.c_str(), "x1:%d x2:%d y1:%d y2:%d", &left, &right, &top, &bottom) ==
            4);  // NOLINT(cert-err34-c)
    for (const int miss : {left - 20, right - 140, top - 20, bottom - 20}) CHECK(std::abs(miss) <= 3);

    terminal.folder.write("bad.json",
                          R"({"tracks": [{"points": [{"frame": 2, "x": 0, "y": 0}, {"frame": 1, "x": 0, "y": 0}]}]})");
    terminal.fails(with_go("shadow-move", "go --set tracks=bad.json"), 2, "tracks[0].points[1]");
    terminal.fails(with_go("shadow-move", "go --set active=2-1"), 2, "ends before it starts");
    terminal.fails(with_go("shadow-move", "go --set active=soon"), 2, "is not a range of seconds");
    terminal.fails(with_go("shadow-move", "go --set ids=2"), 3, "no id pass");
}

TEST_CASE("a checkpoint saved on CUDA goes on on the CPU, and the other way" * doctest::test_suite("cuda") *
          doctest::skip(skip_without_gpu())) {
    Terminal().succeeds(with_go("shadow-move -s painterly --set sortFrames=2", R"(set -e
        (ON=cuda go --frames 0-3 --save-state a; go --frames 4-6 --load-state a --save-state b; ON=cuda go --frames 8-9 --load-state b) > pieces
        go --frames 0-6,8-9 | cmp - pieces)"));
}

}  // namespace
}  // namespace daub::test
