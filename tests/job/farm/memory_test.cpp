#include <doctest/doctest.h>

#include "engine/chain/blank_frame.h"
#include "engine/chain/rehearsal.h"
#include "support/command.h"

namespace daub::test {
namespace {

std::size_t float_picture_bytes(Size size) { return 3 * sizeof(float) * size.width * size.height; }

TEST_CASE("an outline's wide blur stores no whole picture, however large the frame") {
    for (const char* style : {"toon", "outline"}) {
        const auto program = compile({.styles = {style}});
        for (const Size size : {Size{7680, 4320}, Size{9600, 5400}, Size{15360, 8640}}) {
            const Workload work{
                .frame = blank_frame(plain_video, size), .size = size, .output = plain_video, .threads = 2};
            CHECK(working_bytes(*program, work) < float_picture_bytes(size) / 2);
        }
    }
}

TEST_CASE_FIXTURE(Terminal, "daub check counts state, and the work that a missing pass causes") {
    const auto bytes = [&](const std::string& words, const std::string& key) {
        return std::stoull(succeeds("daub check " + words + " --json | jq " + key));
    };
    succeeds(R"(printf 'filterChain\noutline source dest -width 64\nend\n' >wide.chain)");
    // Without depth it blurs the colours, and on many threads a blur so tall stores what it reads.
    const std::size_t picture = float_picture_bytes({1920, 1080});
    CHECK(bytes("wide.chain --threads 64", ".run_bytes") > bytes("none --threads 64", ".run_bytes") + picture);
    CHECK(bytes("wide.chain", ".cpu_bytes") > picture);
    // A normal is derived from depth, which takes one float a pixel in each frame that waits.
    succeeds(R"(printf 'filterChain\ncopy normal dest\nend\n' >normal.chain)");
    CHECK(bytes("normal.chain", ".run_bytes") > bytes("none", ".run_bytes") + picture / 3);
    // Flow keeps a smaller copy of the frame before.
    CHECK(bytes("flow", ".run_bytes") > bytes("none", ".run_bytes"));
}

TEST_CASE_FIXTURE(Terminal, "a job's estimate has each part that the job uses") {
    const auto parts = [&](const std::string& words) {
        return succeeds("daub check " + words +
                        " --json | jq -r '.job | with_entries(select(.value > 0)) | keys[]' | xargs");
    };
    CHECK(parts("bloom --input $CLIP") == "decoder_bytes frame_bytes most_bytes program_bytes working_bytes\n");
    CHECK(contains(parts("bloom --input $CLIP -o o.mp4"), "encoder_bytes"));
    CHECK(contains(parts("bloom --input $STILL -o o.exr"), "encoder_bytes"));
    CHECK(contains(parts("shadow-move --input $CLIP --matte box:10,10,40,40"), "tracker_bytes"));
    CHECK(files().empty());
    fails("daub check bloom -o o.mp4", 2, "add --input");
    fails("daub check bloom --input $CLIP -o o.mp4 --codec h265x", 2, "no video encoder");
    fails("daub check bloom --input absent.mp4", 3, "absent.mp4");
}

}  // namespace
}  // namespace daub::test
