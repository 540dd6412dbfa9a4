#include <doctest/doctest.h>

#include <string>

#include "support/command.h"

namespace daub::test {

TEST_CASE_FIXTURE(Terminal, "a piped MP4 is read if its index comes first, and otherwise asks for its path") {
    succeeds(
        "ffmpeg -v error -f lavfi -i testsrc=s=64x48:d=1 -f lavfi -i sine=d=1 last.mp4 "
        "-movflags +faststart first.mp4 -movflags frag_keyframe+empty_moov fragments.mp4 "
        "-movflags frag_keyframe mixed.mp4");
    fails("cat last.mp4 | daub run - -s none -o null", 3, "needs seeking");
    for (const std::string input : {"cat first.mp4 |", "cat fragments.mp4 |", "cat mixed.mp4 |", "<last.mp4"}) {
        CAPTURE(input);
        CHECK(succeeds(input + " daub run - -s none -o null --hashes - | grep -c '^[0-9]'") == "25\n");
    }
}

TEST_CASE_FIXTURE(Terminal, "frames that all have one timestamp play at 25 a second") {
    succeeds(
        "ffmpeg -v error -f lavfi -i testsrc=s=64x48:d=0.2 -c:v libvpx -enc_time_base 1:1000 -bsf:v setts=ts=0 in.mkv "
        "&& daub run in.mkv -s none --codec ffv1 -o out.mkv");
    CHECK(succeeds("ffprobe -v error -show_entries packet=pts -of csv=p=0 out.mkv | xargs") == "0 40 80 120 160\n");
}

TEST_CASE_FIXTURE(Terminal, "standard-definition primaries keep their tag unless it is overridden") {
    succeeds("ffmpeg -v error -f lavfi -i testsrc=s=64x48:d=0.2 -color_primaries bt470bg in.mp4");
    const auto written = [&](const std::string& options) {
        return succeeds("daub run in.mp4 -s none --overwrite -o out.mp4 " + options +
                        " && ffprobe -v error -show_entries stream=color_primaries -of csv=p=0 out.mp4");
    };
    CHECK(written("") == "bt470bg\n");
    CHECK(written("--input-primaries bt709") == "bt709\n");
}

TEST_CASE_FIXTURE(Terminal, "input over a limit is refused from its header, in 2 GB of memory") {
    const auto refused = [&](const std::string& file, const std::string& cause) {
        CAPTURE(file);
        fails("ulimit -v 2097152; daub run " + file + " -s none --threads 2 -o null", 3, cause);
    };
    succeeds(
        "oiiotool --create 32770x2 3 -d uint8 -o wide.png -o wide.tif -o wide.tga -d half -o wide.exr "
        "--create 2x2 3 --fullsize 20000x20000 -o large.exr --create 2x2 1 --ch $(seq -s, -f c%g=0.5 1025) -o deep.exr "
        "-d uint8 -o deep.tif && "
        "ffmpeg -v error -i wide.png -c:v ffv1 wide.mkv");
    folder.write("wide.y4m", "YUV4MPEG2 W32770 H2 F25:1\nFRAME\n");
    // Headers alone, of 20000x20000 pixels: reading on would end in another error.
    succeeds(R"(printf '\0\0\2\0\0\0\0\0\0\0\0\0\x20\x4e\x20\x4e\x18\0%064d' 0 >large.tga)");
    succeeds(R"(printf 'RIFF\x16\0\0\0WEBPVP8X\x0a\0\0\0\0\0\0\0\x1f\x4e\0\x1f\x4e\0' >large.webp)");
    succeeds(R"(printf 'RIFF\x16\0\0\0WEBPVP8X\x0a\0\0\0\0\0\0\0\x01\x80\0\x01\0\0' >wide.webp)");
    folder.write("large.y4m", "YUV4MPEG2 W20000 H20000 F25:1\nFRAME\n");
    for (const char* file : {"wide.png", "wide.tif", "wide.tga", "wide.exr", "wide.webp", "wide.mkv", "wide.y4m",
                             "large.exr", "large.tga", "large.webp", "large.y4m"}) {
        refused(file, "over the limit");
    }
    for (const char* file : {"deep.exr", "deep.tif"}) refused(file, "1025 channels");
}

}  // namespace daub::test
