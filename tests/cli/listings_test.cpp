#include <doctest/doctest.h>

#include "core/suggest.h"
#include "engine/chain/styles.h"
#include "engine/filters/filter.h"
#include "support/command.h"

namespace daub::test {
namespace {

constexpr const char* glow_chain = R"(# A glow
filterChain
    param glow 1 -min 0 -max 4 -help "Say 2, or more"
    texture small -ratio 4
    texture unused
    compress source small -scale $glow
    copy source unused
    add source dest -texture small
end
)";

TEST_CASE_FIXTURE(Terminal, "styles lists every built-in style, and its source is a valid chain") {
    CHECK(succeeds("daub styles --json | jq -r '.[].name'") == join(built_in_styles(), "\n") + "\n");
    CHECK(succeeds("daub styles | cut -d' ' -f1") == join(styles_best_first(), "\n") + "\n");
    for (const std::string& style : built_in_styles()) {
        const std::string script = "daub styles " + style + " --source >mine.chain && daub check mine.chain";
        CHECK(succeeds(script).starts_with("mine.chain: valid"));
    }
}

TEST_CASE_FIXTURE(Terminal, "styles shows a chain's params") {
    folder.write("glow.chain", glow_chain);
    CHECK(contains(succeeds("daub styles glow.chain"), "0 to 4"));
    // jq 1.7 keeps a number's spelling, such as 4.0, unless it calculates with it.
    CHECK(succeeds("daub styles glow.chain --json | jq -c '.params[0] | (.min, .max) += 0'") ==
          R"({"name":"glow","default":"1","min":0,"max":4,"help":"Say 2, or more"})"
          "\n");
}

TEST_CASE_FIXTURE(Terminal, "filters lists every filter and describes one") {
    std::string names;
    for (const Filter& filter : all_filters()) names += filter.name + "\n";
    CHECK(succeeds("daub filters --json | jq -r '.[].name'") == names);
    CHECK(succeeds("daub filters --markdown | sed -n 's/^## //p'") == names);
    CHECK(contains(succeeds("daub filters oldFilm"), "0.8,0.5,0.3"));
    CHECK(succeeds(R"(daub filters oldFilm --json | jq -c '.options[] | select(.name == "sepia").default')") ==
          "[0.8,0.5,0.3]\n");
    fails("daub filters sobol", 2, "did you mean 'sobel'?");
}

TEST_CASE_FIXTURE(Terminal, "devices always lists the CPU and the scalar instruction set") {
    CHECK(succeeds("daub devices --json | jq -r '.devices[0].name, .instruction_sets[-1]'") == "cpu\nscalar\n");
    CHECK(succeeds("daub devices").starts_with("cpu "));
}

TEST_CASE_FIXTURE(Terminal, "check plans for the size given and marks unused passes") {
    folder.write("glow.chain", glow_chain);
    CHECK(succeeds("daub check glow.chain --size 400x200 --json | jq -c '[.passes[] | [.filter, .width, .culled]]'") ==
          R"([["compress",100,false],["copy",400,true],["add",400,false]])"
          "\n");
    CHECK(contains(succeeds("daub check glow.chain"), "culled"));
    fails("daub check glow.chain --set glow=9", 2, "glow");
}

TEST_CASE_FIXTURE(Terminal, "check points at a mistake") {
    folder.write("bad.chain", "filterChain\n    blurr source dest\nend\n");
    fails("daub check bad.chain", 2, "bad.chain:2:5");
}

TEST_CASE_FIXTURE(Terminal, "a file name stays text in JSON, whatever its bytes") {
    folder.write("a\"b\\c\xff.chain", glow_chain);
    CHECK(succeeds("daub check *.chain --json | jq -r '.styles[0]'") == "a\"b\\c\uFFFD.chain\n");
}

TEST_CASE_FIXTURE(Terminal, "the self-test covers every instruction set, and fails for a GPU that is not there") {
    CHECK(succeeds("daub devices --self-test --device cpu --json | jq -c '[.passed, (.devices | length)]'") ==
          succeeds("daub devices --json | jq -c '[true, (.instruction_sets | length)]'"));
    fails("daub devices --self-test --device cuda:99", 5, "cuda:99");
    fails("daub devices --device cpu", 2, "--self-test");
}

TEST_CASE_FIXTURE(Terminal, "on a GPU, a frame crosses the bus once each way as 4:2:0") {
    CHECK(succeeds("daub bench bloom --cores 4 --size 64x36 --json | jq -c '[.cores, (.styles[0] | keys)]'") ==
          "[4,[\"computed_ms_per_frame\",\"computed_speed_up\",\"ms_per_frame\",\"style\"]]\n");
    CHECK(succeeds("daub bench bloom --gpu-load --size 64x36 --json | jq -c '.styles[] | [.bytes_up, .bytes_down]'") ==
          fmt::format("[{0},{0}]\n", 64 * 36 * 3 / 2));
}

TEST_CASE_FIXTURE(Terminal, "bench measures the styles named") {
    CHECK(succeeds("daub bench none noir --size 64x36 --device cpu --json | jq -c '[.width, .styles[].style]'") ==
          "[64,\"none\",\"noir\"]\n");
}

}  // namespace
}  // namespace daub::test
