#include <doctest/doctest.h>

#include "support/command.h"

namespace daub::test {
namespace {

TEST_CASE_FIXTURE(Terminal, "the version and every command's help print") {
    CHECK(succeeds("daub --version") == "daub " DAUB_VERSION "\n");
    const std::string overview = succeeds("daub --help");
    for (const std::string command : {"run", "gallery", "compare", "farm", "join", "lut", "probe", "check", "styles",
                                      "filters", "devices", "bench"}) {
        CHECK(contains(overview, "\n  " + command + " "));
        CHECK(contains(succeeds("daub " + command + " --help"), "Examples:\n  daub " + command));
    }
}

TEST_CASE_FIXTURE(Terminal, "the manual names every option") {
    const std::string manual = read_file(DAUB_SOURCE_DIR "/docs/commands.md");
    const std::string options = succeeds(R"(
        for command in run gallery probe check styles filters devices bench; do daub $command --help; done |
            grep -oE -- '--[a-z][a-z-]+' | sort -u)");
    REQUIRE(contains(options, "--hashes\n"));
    for (std::size_t start = 0; start < options.size(); start = options.find('\n', start) + 1) {
        const std::string option = options.substr(start, options.find('\n', start) - start);
        CHECK_MESSAGE(contains(manual, option), option);
    }
}

TEST_CASE_FIXTURE(Terminal, "a wrong command line exits with 2 and a way out") {
    fails("daub", 2, "a command is needed");
    fails("daub rnu", 2, "did you mean 'run'?");
    fails("daub run in.mp4 --stlye noir -o out.mp4", 2, "did you mean '--style'?");
    fails("daub run in.mp4 -s noir", 2, "--output is required");
    fails("daub run in.mp4 -s noir -o ''", 2, "--output");
    fails("daub run in.mp4 -s noir -o a.mp4 -o b.mp4", 2, "--output");
    fails("daub devices extra", 2, "unexpected argument 'extra'");
    fails("daub run \"$CLIP\" -s oilpaint -o out.mp4", 2, "did you mean 'oil-paint'?");
    fails("daub run \"$CLIP\" -s noir -o - --hashes -", 2, "standard output");
    CHECK(files().empty());
}

TEST_CASE_FIXTURE(Terminal, "a wrong value is refused with its option's name") {
    for (const std::string option :
         {"--threads -1", "--threads 2x", "--seed 4294967296", "--quality best", "--frames 9-1", "--fps 0", "--fps 1/0",
          "--fps nan", "--size 720", "--size x", "--size 0x10", "--size 99999x10", "--crf inf", "--bit-depth 1",
          "--set glow", "--set =1", "--dump dest", "--encoder-option tune", "--progress fancy"}) {
        fails("daub run \"$CLIP\" -s none -o out.mp4 " + option, 2, option.substr(0, option.find(' ')) + ": ");
    }
    fails("daub run \"$CLIP\" -s none -o out.mp4 --device tpu", 2, "tpu");
    fails("daub run \"$CLIP\" -s none -o out.mp4 --isa mmx", 2, "mmx");
    fails("daub run \"$CLIP\" -s none -o out.mp4 --set nothing=1", 2, "nothing");
    CHECK(files().empty());
}

TEST_CASE_FIXTURE(Terminal, "input, output and device faults have their own exit codes") {
    fails("daub run missing.mp4 -s none -o out.mp4", 3, "missing.mp4");
    fails("daub run \"$CLIP\" -s none -o out.mp4 --frames 900", 3, "courtyard.mp4");
    fails("daub run \"$CLIP\" -s none -o out.mp4 --device cuda:63", 5, "cuda");
    CHECK(files().empty());
    folder.write("notes.mp4", "not a video");
    fails("daub run notes.mp4 -s none -o out.mp4", 3, "notes.mp4");
    fails("daub run \"$CLIP\" -s none -o notes.mp4/out.mp4", 4, "notes.mp4");
    fails("daub styles >/dev/full", 4, "standard output");
    CHECK(files() == "notes.mp4");
}

}  // namespace
}  // namespace daub::test
