#include <doctest/doctest.h>

#include "support/command.h"

namespace daub::test {
namespace {

struct PiecesTest : Terminal {
    PiecesTest() {
        succeeds("ffmpeg -v error -f lavfi -i testsrc2=s=64x64:r=30:d=1 -f lavfi -i sine=d=1:r=48000 clip.mp4");
    }
    /// `go` renders the clip, `shown` prints when a file's frames are, and `numbered` makes nine PNG frames.
    static std::string with_helpers(const std::string& script) {
        return R"sh(set -e
            go() { daub run clip.mp4 -s noir --device cpu "$@"; }
            shown() { ffprobe -v error -select_streams v -show_entries frame=pts_time -of default=nw=1:nk=1 $1; }
            numbered() { mkdir $1; ffmpeg -v error -i clip.mp4 -frames:v 9 $1/f.%04d.png; }
            )sh" +
               script;
    }
};

TEST_CASE_FIXTURE(PiecesTest, "pieces without their exact times, as 0.1.0 wrote them, join at a whole run's times") {
    // Spoiling the last byte hides the note, and leaves the rest as the release wrote it.
    succeeds(with_helpers(R"sh(for type in mkv webm mov mp4; do
            go -o whole.$type
            for i in 1 2 3; do
                go --shard $i/3 -o $i.$type
                [[ $(tail -c 4 $i.$type) == daub ]]; truncate -s -1 $i.$type; printf x >>$i.$type
            done
            daub join ?.$type -o joined.$type; diff <(shown whole.$type) <(shown joined.$type) >&2
        done
        mv clip.mp4 gone.mp4; daub join ?.mkv --no-audio -o silent.mkv
        shown silent.mkv | awk '{ off = $1 - (NR - 1) / 30 } off * off > 0.0015 ^ 2 { exit 1 } END { if (NR != 30) exit 1 }')sh"));
}

TEST_CASE_FIXTURE(PiecesTest, "pieces of one container join into another as a whole run would fill it") {
    succeeds(with_helpers(R"(for pair in 'mkv mp4' 'mp4 mkv'; do
            set -- $pair; go -o whole.$2; go --shard 1/2 -o 1.$1; go --shard 2/2 -o 2.$1
            daub join ?.$1 -o joined.$2; diff <(shown whole.$2) <(shown joined.$2) >&2
        done)"));
}

TEST_CASE_FIXTURE(PiecesTest, "resampled shards of different splits or ranges are refused") {
    succeeds(with_helpers(R"(numbered f
        for input in 'clip.mp4 --fps 24' 'f --fps 24' 'f --missing skip'; do
            mkdir -p p; n=$(ls p | wc -l); part() { daub run $input -s none "${@:2}" -o p/$n$1.mp4; }
            part a --shard 1/4; part b --shard 2/2; part c --shard 1/2 --frames 1-4
        done)"));
    for (const std::string group : {"0", "3", "6"}) {
        fails("daub join p/" + group + "[ab].mp4 -o j.mp4", 3, "are missing");
        fails("daub join p/" + group + "[bc].mp4 -o j.mp4", 3, "are missing");
    }
}

TEST_CASE_FIXTURE(PiecesTest, "a range that --fps takes no frame from adds none to a join") {
    succeeds(with_helpers(R"(go --fps 2 -o whole.mp4
        for range in 0-1 2-9 10-11 12-29; do go --fps 2 --frames $range -o r$range.mp4; done
        daub join r*.mp4 -o joined.mp4; diff <(shown whole.mp4) <(shown joined.mp4) >&2
        for i in 1 2 3 4 5 6; do go --fps 2 --shard $i/6 -o null --hashes -; done | cmp - <(go --fps 2 -o null --hashes -))"));
}

TEST_CASE_FIXTURE(PiecesTest, "shards of a sequence hold and skip the frames that a whole run does") {
    succeeds(with_helpers(R"(numbered mixed; rm mixed/f.0004.png
        for n in 7 8; do ffmpeg -v error -y -i clip.mp4 -frames:v 1 -s 32x20 mixed/f.000$n.png; done
        for missing in hold skip; do for count in 3 5; do
            part() { daub run 'mixed/f.####.png' -s noir --missing $missing --overwrite "$@"; }
            rm -f ?.mp4; part -o whole.mp4 --hashes whole.txt
            for i in $(seq $count); do part --shard $i/$count -o $i.mp4 --hashes -; done | cmp - whole.txt
            daub join ?.mp4 -o joined.mp4 --overwrite; diff <(shown whole.mp4) <(shown joined.mp4) >&2
        done; done)"));
    CHECK(succeeds("daub run mixed -s none --missing hold --frames 7-8 -o 'held.#.png'; "
                   "ffprobe -v error -show_entries stream=width,height -of csv=p=0 held.0008.png") == "64,64\n");
    fails("daub run mixed -s none --frames 5-8 --shard 2/2 -o null", 3, "is 32x20 instead of 64x64");
}

TEST_CASE_FIXTURE(PiecesTest, "shards that could not be joined are refused before anything is written") {
    const std::string go = "daub run clip.mp4 -s none --shard 1/2 ";
    for (const char* type : {"ts", "gif", "avi", "y4m"})
        fails(go + "-o o." + type, 2, "pieces cannot be made into this");
    fails(go + "--frames 0-20x2 -o o.mp4", 2, "only one unbroken range");
    fails(go + "--frames 0-3,6-20 -o o.mkv", 2, "only one unbroken range");
    fails(go + "--codec vc2 -o o.mkv", 2, "pieces of dirac cannot be joined");
    CHECK(files() == "clip.mp4");
    succeeds(go + "--frames 0-20x2 -o 'o.#.png' && " + go + "-o - >/dev/null");
}

TEST_CASE_FIXTURE(PiecesTest, "a piece that has lost only its last bytes is not joined, and is redone") {
    succeeds(
        with_helpers("for type in mp4 mkv; do go --shard 1/1 -o good.$type; head -c -9 good.$type >1.$type; done"));
    fails("daub join 1.mp4 -o j.mp4", 3, "1.mp4: is damaged or cut short");
    fails("daub join 1.mkv -o j.mp4", 3, "1.mkv: is damaged or cut short");
    succeeds(
        with_helpers("for type in mp4 mkv; do go --shard 1/1 -o 1.$type --skip-existing; cmp {good,1}.$type; done"));
}

TEST_CASE_FIXTURE(PiecesTest, "--skip-existing redoes a video that is cut anywhere, and keeps a whole one") {
    for (const std::string type :
         {"ts", "mov", "webm", "avi", "flv", "nut", "mxf", "ogv", "wmv", "ivf", "y4m", "gif", "apng", "mpg", "h264"}) {
        CAPTURE(type);
        succeeds(with_helpers("type=" + type + R"sh(
            again() { go --frames 0-11 -o o.$type --skip-existing --report - | jq -r '.inputs[0].status'; }
            again; cp o.$type good; [[ $(again) == skipped ]]
            packet=$(ffprobe -v error -select_streams v -show_entries packet=pos -of default=nw=1:nk=1 good | grep '^[0-9]' | tail -1)
            size=$(stat -c %s good)
            for length in ${packet:-$((size / 2))} $((size - 188)); do
                truncate -s $length o.$type; again; cmp good o.$type >&2
            done)sh"));
    }
}

TEST_CASE_FIXTURE(PiecesTest, "--skip-existing counts the frames of a transport stream that has no closing mark") {
    succeeds(with_helpers(R"sh(for options in '' '--fps 50 --frames 4-20'; do
            again() { go $options -o o.ts --skip-existing --report - | jq -r '.inputs[0].status'; }
            go $options -o good.ts --overwrite; tail -c +189 good.ts | head -c -188 >o.ts; [[ $(again) == skipped ]]
            truncate -s $(ffprobe -v error -select_streams v -show_entries packet=pos -of default=nw=1:nk=1 o.ts | sed -n 9p) o.ts
            again; cmp good.ts o.ts >&2
        done)sh"));
}

}  // namespace
}  // namespace daub::test
