#include <doctest/doctest.h>

#include "support/command.h"

namespace daub::test {
namespace {

/// Starts a job on a pipe that gives some frames and then stalls, and waits until it has written one.
constexpr const char* start_stalled_job = R"(
    mkdir out && echo precious >out/old.mkv && mkfifo feed lines
    daub run - -s noir -o out/old.mkv --overwrite --hashes - <feed >lines &
    job=$!
    exec 3>feed 4<lines
    ffmpeg -v error -i "$CLIP" -s 64x36 -f yuv4mpegpipe - >&3
    read -r first <&4
)";

TEST_CASE_FIXTURE(Terminal, "a signal removes unfinished files, keeps older ones and sets the exit code") {
    int number = 0;
    SUBCASE("SIGINT") { number = 2; }
    SUBCASE("SIGTERM") { number = 15; }
    fails(fmt::format("{} kill -{} $job; wait $job", start_stalled_job, number), 128 + number, "stopped by signal");
    CHECK(file_names(folder / "out") == "old.mkv");
    CHECK(read_file(folder / "out/old.mkv") == "precious\n");
}

TEST_CASE_FIXTURE(Terminal, "SIGKILL leaves an older file intact and nothing else under a visible name") {
    CHECK(run(fmt::format("{} kill -KILL $job; wait $job", start_stalled_job)).code == 137);
    CHECK(succeeds("ls out") == "old.mkv\n");
    CHECK(read_file(folder / "out/old.mkv") == "precious\n");
}

TEST_CASE_FIXTURE(Terminal, "a signal ends a whole batch") {
    fails(R"(mkfifo b.y4m; cp "$STILL" a.png; cp a.png c.png
             daub run a.png b.y4m c.png -s none -o out --report out/report.json &
             exec 3>b.y4m
             kill $!; wait $!)",
          143, "stopped by signal 15");
    CHECK(file_names(folder / "out") == "a.png");
}

TEST_CASE_FIXTURE(Terminal, "a full disk keeps an older file and leaves no temporary one") {
    for (const std::string name : {"old.mp4", "old.mkv", "old.png", "old.exr"}) {
        folder.write(name, "precious");
        fails(R"(ulimit -f 1; daub run "$STILL" -s none --size 160x90 --overwrite -o )" + name, 4, name);
        CHECK(read_file(folder / name) == "precious");
    }
    fails(R"(ulimit -f 2; daub run "$CLIP" -s none -o f.####.png)", 4, "f.0000.png");
    fails(R"(daub run "$STILL" -s none -o - >/dev/full)", 4, "No space left");
    fails(R"(daub run "$STILL" -s none -o null --report /dev/full)", 4, "free some space");
    CHECK(files() == "old.exr old.mkv old.mp4 old.png");
}

TEST_CASE_FIXTURE(Terminal, "a signal ends a job that is still waiting for its input") {
    fails(R"(mkfifo feed said
             daub run - -s none -o out.mkv <feed 2>said &
             exec 3>feed 4<said
             read -r device <&4
             kill $!
             cat <&4 >&2
             wait $!)",
          143, "stopped by signal 15");
    CHECK(files() == "feed said");
}

TEST_CASE_FIXTURE(Terminal, "a closed pipe is an output error that leaves nothing") {
    fails("daub run \"$CLIP\" -s none -o - --hashes hashes.txt | head -c 1", 4, "standard output");
    CHECK(files().empty());
}

TEST_CASE_FIXTURE(Terminal, "a listing into a closed pipe ends quietly") {
    const Outcome outcome = run("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; daub filters >&4");
    CHECK(outcome.code == 141);
    CHECK(outcome.err.empty());
}

TEST_CASE_FIXTURE(Terminal, "a write that fails midway leaves nothing") {
    fails("ulimit -f 500; daub run \"$CLIP\" -s none -o big.y4m --hashes hashes.txt", 4, "big.y4m");
    CHECK(files().empty());
}

}  // namespace
}  // namespace daub::test
