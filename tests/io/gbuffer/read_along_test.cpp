#include <doctest/doctest.h>

#include <filesystem>

#include "io/extras.h"
#include "io/gbuffer/dump.h"
#include "io/gbuffer/exr_batch.h"
#include "io/image/image_reader.h"
#include "support/command.h"

namespace daub::test {
namespace {

float middle_of(const Picture& picture, int plane = 0) { return picture.row<const float>(plane, 8)[8]; }

TEST_CASE_FIXTURE(Terminal, "a sequence's own passes come with each picture, in every layout and compression") {
    for (const std::string storage :
         {"--compression zip", "--compression piz --tile 8 8", "--compression pxr24 -d half",
          "--compression rle --origin +3+2", "--compression none"}) {
        INFO(storage);
        for (const int frame : {1, 2, 3}) {
            succeeds(
                fmt::format("oiiotool --pattern constant:color=.5,.25,{0},{0}0,7 16x16 5 -d float --chnames "
                            "R,G,B,Z,other {1} -o a.{0}.exr",
                            frame, storage));
        }
        SourceOptions options{.threads = 2};
        options.gbuffer.needs = needs_of(*compile_lines("copy depth dest"));
        const auto source = open_source(folder / "a.#.exr", options);
        REQUIRE(source->info().read_along->sets.size() == 1);
        for (const int number : {1, 2, 3}) {
            const Frame frame = source->read().value();
            CHECK(middle_of(frame.picture, 2) == number);
            CHECK(middle_of(frame.side->passes[PassName::depth].value().frame.picture) == 10 * number);
        }
    }
}

TEST_CASE_FIXTURE(Terminal, "deflated blocks give the values that OpenEXR copies from them into a plain file") {
    const auto hashes = [&](const std::string& name) {
        PicturePool pool;
        ExrBatch batch(pool);
        // Some of each type are passed over, and one is wanted twice.
        const std::vector pictures{batch.request(folder / name, 0, {0, 2, 3}), batch.request(folder / name, 0, {6, 2}),
                                   batch.request(folder / name, 0, {7})};
        batch.read();
        std::vector<std::uint64_t> found(pictures.size());
        std::ranges::transform(pictures, found.begin(), hash_pixels);
        return found;
    };
    // A ramp shrinks. Noise in one column does not, and is stored as it is.
    for (const std::string pattern : {"fill:left=0,.1,.2,.3,.4,.5,.6,.7:right=1,.9,-3,.7,9,.2,.9,1 37x21",
                                      "noise:type=uniform:min=0:max=1 1x35", "noise:type=gaussian:stddev=9 101x33"}) {
        for (const std::string compression : {"zip", "zips", "pxr24", "zip --attrib openexr:lineOrder decreasingY"}) {
            INFO(pattern, " as ", compression);
            succeeds(fmt::format(
                "oiiotool --pattern {} 8 --chnames a,b,c,d,e,f,g,h --origin -2+5 --fullpixels -d float "
                "-d a=half -d b=half -d g=half -d e=uint -d h=uint --compression none -o plain.exr "
                "--compression {} -o packed.exr && oiiotool packed.exr -d float --compression none -o floats.exr",
                pattern, compression));
            REQUIRE(contains(succeeds("oiiotool --info -v packed.exr"), "half/half/half/float/float/uint/float/uint"));
            // PXR24 rounds floats, and a copy through floats rounds integers.
            const std::vector<std::uint64_t> floats = hashes("floats.exr");
            CHECK(hashes("packed.exr") == std::vector{floats[0], floats[1], hashes("plain.exr")[2]});
        }
    }
}

TEST_CASE_FIXTURE(Terminal,
                  "channels that were read along are not read again, and those that a file lacks are left out") {
    succeeds("oiiotool --pattern constant:color=.5,.25,1,4,7 16x16 5 -d float --chnames R,G,B,Z,other -o a.exr");
    const std::string path = folder / "a.exr";
    const Still still = ImageReader({}).read(path, {{{0, {3}}, {0, {2, 4}}, {0, {5}}, {1, {0}}}});
    REQUIRE(still.frame.extras->read_along->sets.size() == 2);

    PicturePool pool;
    ExrBatch batch(pool);
    batch.offer(path, *still.frame.extras->read_along);
    const Picture depth = batch.request(path, 0, {3});
    const Picture pair = batch.request(path, 0, {2, 4});
    std::filesystem::resize_file(path, 0);
    batch.read();
    CHECK(middle_of(depth) == 4);
    CHECK(middle_of(pair, 0) == 1);
    CHECK(middle_of(pair, 1) == 7);
}

}  // namespace
}  // namespace daub::test
