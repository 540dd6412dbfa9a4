#include <doctest/doctest.h>

#include "support/command.h"

namespace daub::test {
namespace {

/// The checksum of a region's raw samples in each frame, by FFmpeg.
std::string region(const std::string& file, const std::string& crop) {
    return fmt::format("ffmpeg -v error -i {} -vf crop={} -f framemd5 - | grep -v '^#' | cut -d, -f6", file, crop);
}

constexpr const char* make_clip = "ffmpeg -v error -f lavfi -i testsrc2=128x72:d=0.12 -pix_fmt yuv420p in.y4m && ";

TEST_CASE_FIXTURE(Terminal, "protected rectangles keep their very samples, and the rest is stylized") {
    succeeds(std::string(make_clip) +
             "daub run in.y4m -s noir --protect 8,4,40,20 --protect '100, 50, 99, 99' -o out.y4m");
    CHECK(succeeds(region("out.y4m", "40:20:8:4")) == succeeds(region("in.y4m", "40:20:8:4")));
    CHECK(succeeds(region("out.y4m", "28:22:100:50")) == succeeds(region("in.y4m", "28:22:100:50")));
    succeeds("daub run in.y4m -s noir -o whole.y4m");
    CHECK(succeeds(region("out.y4m", "52:72:48:0")) == succeeds(region("whole.y4m", "52:72:48:0")));
}

TEST_CASE_FIXTURE(Terminal, "a mask protects by its transparency, or else by its brightness") {
    succeeds(R"(oiiotool --create 320x180 4 --fill:color=0,0,0.2,1 160x180+0+0 -d uint8 -o clear.png &&
                oiiotool --pattern constant:color=0,0,0,1 640x360 4 --fill:color=1,1,1,1 320x360+0+0 -d uint8 -o solid.png &&
                daub run "$STILL" -s old-film -o whole.png)");
    for (const char* mask : {"clear.png", "solid.png"}) {
        succeeds(fmt::format(R"(daub run "$STILL" -s old-film --protect {} -o out.png --overwrite)", mask));
        CHECK(succeeds(region("out.png", "318:360:0:0")) == succeeds(region("\"$STILL\"", "318:360:0:0")));
        CHECK(succeeds(region("out.png", "318:360:322:0")) == succeeds(region("whole.png", "318:360:322:0")));
    }
}

TEST_CASE_FIXTURE(Terminal, "a sequence of masks follows a video by position, also from mid-clip") {
    succeeds(std::string(make_clip) + "oiiotool --create 128x72 1 -d uint8 -o m.7.png -o m.9.png --addc 1 -o m.8.png");
    const auto hash = [&](const std::string& options) {
        return succeeds("daub run in.y4m -o null --hashes - " + options);
    };
    CHECK(hash("-s noir --protect m.%d.png --frames 1") == hash("-s none --frames 1"));
    CHECK(hash("-s noir --protect m.%d.png --frames 2") != hash("-s none --frames 2"));
    fails("rm m.9.png && daub run in.y4m -s noir --protect m.%d.png -o null", 3, "has nothing for frame 2");
}

TEST_CASE_FIXTURE(Terminal, "a wrong --protect is refused") {
    fails(R"(daub run "$STILL" -s noir --protect 1,2,3 -o a.png)", 2, "write x,y,w,h");
    fails(R"(daub run "$STILL" -s noir --protect 0,900,100,100 -o a.png)", 2, "lies outside");
    fails(R"(daub run "$STILL" -s noir --protect hud.png -o a.png)", 3, "no such file");
    fails(R"(oiiotool --create 50x50 1 -o m.png && daub run "$STILL" -s noir --protect m.png -o a.png)", 3,
          "not the shape");
}

}  // namespace
}  // namespace daub::test
