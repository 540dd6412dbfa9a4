#include <doctest/doctest.h>

#include "support/command.h"

namespace daub::test {
namespace {

constexpr const char* run_small = "daub run \"$CLIP\" --size 96x54 --device cpu ";

struct RunTest : Terminal {
    [[nodiscard]] std::string hashes(const std::string& options) const {
        return succeeds(run_small + ("-o null --hashes - " + options));
    }

    [[nodiscard]] std::string probe(const std::string& file, const std::string& entries) const {
        return succeeds("ffprobe -v error -count_frames -of csv=p=0 -show_entries stream=" + entries + " " + file);
    }
};

TEST_CASE_FIXTURE(RunTest, "a clip becomes a playable clip with every frame, quietly") {
    const Outcome outcome = run(run_small + std::string("-s oil-paint -o painted.mp4"));
    CHECK(outcome.code == 0);
    CHECK((outcome.out + outcome.err).empty());
    CHECK(probe("painted.mp4", "codec_name,width,height,pix_fmt,nb_read_frames") == "h264,96,54,yuv420p,60\n");
    CHECK(files() == "painted.mp4");
}

TEST_CASE_FIXTURE(RunTest, "a clip becomes a sequence that keeps its numbers, and then a clip again") {
    succeeds(run_small + std::string("-s none --frames 8-10 -o f.####.png"));
    CHECK(files() == "f.0008.png f.0009.png f.0010.png");
    succeeds("daub run f.%04d.png -s none --fps 29.97 --codec ffv1 --pix-fmt yuv444p -o back.mkv");
    CHECK(probe("back.mkv", "codec_name,pix_fmt,r_frame_rate,nb_read_frames") == "ffv1,yuv444p,30000/1001,3\n");
}

TEST_CASE_FIXTURE(RunTest, "it sits in a pipe") {
    succeeds("ffmpeg -v error -i \"$CLIP\" -frames:v 5 -f yuv4mpegpipe - | daub run - -s bloom -o - >out.y4m");
    CHECK(probe("out.y4m", "width,nb_read_frames") == "640,5\n");
}

TEST_CASE_FIXTURE(RunTest, "frames pass unchanged from one ffmpeg to another") {
    const std::string feed = R"(ffmpeg -v error -i "$CLIP" -frames:v 3 -f yuv4mpegpipe - | )";
    const std::string digest = "ffmpeg -v error -i - -f md5 -";
    CHECK(succeeds(feed + "daub run - -s none -o - | " + digest) == succeeds(feed + digest));
}

TEST_CASE_FIXTURE(RunTest, "a grey image stays grey unless the style may add colour") {
    succeeds(R"(ffmpeg -v error -i "$STILL" -s 32x18 -pix_fmt gray16be in.png &&
                daub run in.png -s none -o same.png && daub run in.png -s old-film -o tinted.png &&
                oiiotool in.png same.png --fail 0 --diff)");
    CHECK(probe("same.png", "pix_fmt") == "gray16be\n");
    CHECK(probe("tinted.png", "pix_fmt") == "rgb48be\n");
}

TEST_CASE_FIXTURE(RunTest, "hashes are numbered, and a slice matches the whole") {
    succeeds(run_small + std::string("-s old-film -o null --hashes all.txt"));
    CHECK(succeeds("grep -cE '^[0-9]+ [0-9a-f]{16}$' all.txt") == "60\n");
    CHECK(hashes("-s old-film --frames 7,40-44x4") == succeeds("grep -E '^(7|40|44) ' all.txt"));
}

TEST_CASE_FIXTURE(RunTest, "the seed and the order of styles change the pixels, and the device options do not") {
    const std::string plain = hashes("--frames 0-2 -s bloom -s noir");
    CHECK(hashes("--frames 0-2 -s bloom -s noir --threads 3 --isa scalar --no-fuse") == plain);
    CHECK(hashes("--frames 0-2 -s bloom -s noir --seed 1") != plain);
    CHECK(hashes("--frames 0-2 -s noir -s bloom") != plain);
}

TEST_CASE_FIXTURE(RunTest, "--set and --quality reach the chain") {
    folder.write("gain.chain", R"(filterChain
        param gain 1
        compress source dest -bias 0 -scale $gain
        sobel dest dest -quality high
    end)");
    folder.write("half.chain", "filterChain\ncompress source dest -bias 0 -scale .5\nend\n");
    const std::string half = hashes("--frames 0 -s half.chain");
    CHECK(hashes("--frames 0 -s gain.chain --set gain=.5 --quality low") == half);
    CHECK(hashes("--frames 0 -s gain.chain --set gain=.5") != half);
    CHECK(hashes("--frames 0 -s gain.chain --quality low") != half);
}

TEST_CASE_FIXTURE(RunTest, "a dump holds a texture's raw values at its own size") {
    folder.write("dump.chain", R"(filterChain
        texture small -ratio 2
        compress source small -bias 1 -scale 4
        copy source dest
    end)");
    succeeds("oiiotool --pattern constant:color=1,0,1 8x6 3 -d uint8 -o in.png");
    succeeds("daub run in.png -s dump.chain -o null --dump small=small.exr");
    const std::string stats = succeeds("oiiotool --stats small.exr | tr -s ' '");
    CHECK_MESSAGE(contains(stats, "4 x 3"), stats);
    CHECK_MESSAGE(contains(stats, "Avg: 8.000000 4.000000 8.000000"), stats);
}

TEST_CASE_FIXTURE(RunTest, "each correction of an input's tags reaches the pixels") {
    const std::string still = run_small + std::string("-s none --frames 0 -o f.png --overwrite --hashes - ");
    const std::string plain = succeeds(still);
    CHECK(succeeds(still + "--input-matrix bt709 --input-range limited --input-rotation 0") == plain);
    for (const char* option : {"matrix bt601", "range full", "transfer pq", "primaries p3", "fields top"}) {
        CHECK_MESSAGE(succeeds(still + "--input-" + option) != plain, std::string(option));
    }
    succeeds(R"(daub run "$STILL" -s none --input-rotation 90 -o turned.png &&
                oiiotool "$STILL" --rotate90 turned.png --fail 0 --diff)");
}

TEST_CASE_FIXTURE(RunTest, "replaced samples are counted aloud") {
    // A 2x1 grey PFM: NaN, then 1.
    folder.write("nan.pfm", std::string("Pf\n2 1\n-1.0\n\0\0\xc0\x7f\0\0\x80\x3f", 20));
    succeeds("oiiotool nan.pfm -d float -o nan.exr");
    const Outcome outcome = run("daub run nan.exr -s none -o out.png");
    CHECK(outcome.code == 0);
    CHECK_MESSAGE(contains(outcome.err, "NaN, infinite or negative samples replaced: 1\n"), outcome.err);
}

TEST_CASE_FIXTURE(RunTest, "an existing file is kept unless --overwrite is given") {
    folder.write("old.png", "precious");
    fails("daub run \"$STILL\" -s none -o old.png", 4, "--overwrite");
    fails("daub run \"$STILL\" -s none -o new.png --hashes old.png", 4, "--overwrite");
    CHECK(files() == "old.png");
    CHECK(read_file(folder / "old.png") == "precious");
    succeeds("daub run \"$STILL\" -s none -o old.png --overwrite && oiiotool \"$STILL\" old.png --fail 0 --diff");
}

TEST_CASE_FIXTURE(RunTest, "auto names the device that it took, and a bar can be asked for") {
    const std::string said = run("daub run \"$CLIP\" -s none --frames 0-3 -o null --progress bar").err;
    CHECK(said.starts_with("daub: using c"));
    CHECK_MESSAGE(contains(said, "100%  4/4"), said);
    CHECK(contains(said, "4 frames of 640x360"));
}

}  // namespace
}  // namespace daub::test
