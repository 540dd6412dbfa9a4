#include <random>

#include "io/catalog.h"
#include "io/input.h"
#include "io/output_file.h"
#include "io/output_paths.h"
#include "io/path_pattern.h"
#include "io/tools.h"

namespace daub::test {
namespace {

using Numbers = std::vector<std::int64_t>;

/// A grey image whose pixels all hold the letter `shade`.
std::string gray_image(char shade, int width = 2) {
    return fmt::format("P5\n{} 1\n255\n{}", width, std::string(width, shade));
}

std::string shades_of(const std::vector<Frame>& frames) {
    std::string shades;
    for (const Frame& frame : frames) shades += *frame.picture.row<char>(0, 0);
    return shades;
}

std::string path_of(const std::string& text, int number) {
    const auto pattern = PathPattern::parse(text);
    return pattern ? pattern->path(number) : "no pattern";
}

}  // namespace

TEST_CASE("each spelling of a pattern gives its width") {
    for (const char* text : {"a.%04d.png", "a.####.png", "a.#.png", "a.@@@@.png", "a.$F4.png"})
        CHECK(path_of(text, 7) == "a.0007.png");
    for (const char* text : {"a.%d.png", "a.@.png", "a.$F.png"}) CHECK(path_of(text, 7) == "a.7.png");
    for (const char* text : {"a.png", "icon@2x.png", "take#1.png", "my%20dog.png", "50%", "a#/b.png"})
        CHECK(path_of(text, 7) == "no pattern");
    CHECK(path_of("a#_%03d.png", -7) == "a#_-07.png");
}

TEST_CASE("a pattern reads back any number that it writes") {
    std::mt19937 random(1);  // NOLINT(cert-msc51-cpp,cert-msc32-c): a failure must repeat
    const std::string letters = "#@%$Fd04-._ a";
    int patterns = 0;
    for (int trial = 0; trial < 5000; ++trial) {
        std::string text;
        for (auto length = random() % 10; length > 0; --length) text += letters[random() % letters.size()];
        const auto pattern = PathPattern::parse(text);
        if (!pattern) continue;
        ++patterns;
        const std::int64_t number = static_cast<std::int64_t>(random() % 200'000) - 100'000;
        REQUIRE_MESSAGE(pattern->match(pattern->path(number)) == number, text);
    }
    CHECK(patterns > 1000);
}

TEST_CASE_FIXTURE(MediaFolder, "frames are found in numeric order, by pattern or by folder") {
    for (int number = -2; number <= 10; ++number)
        write(fmt::format("é 1%/f{}.PGM", number), gray_image(static_cast<char>('c' + number)));
    for (const char* input : {"é 1%/f%d.pgm", "é 1%/f####.PGM", "é 1%"}) {
        const auto all = frames(input);
        CHECK(shades_of(all) == "abcdefghijklm");
        CHECK(all.at(0).number == -2);
    }
}

TEST_CASE_FIXTURE(MediaFolder, "an existing file is that file") {
    write("f%d.pgm", gray_image('a'));
    write("f1.pgm", gray_image('b'));
    CHECK(shades_of(frames("f%d.pgm")) == "a");
    make_clip(2, "-pix_fmt yuv420p in.y4m");
    copy("in.y4m", "a:b %d#.mp4");
    CHECK(frames("a:b %d#.mp4").size() == 2);
}

TEST_CASE_FIXTURE(MediaFolder, "gaps, stubs and odd sizes are listed, held or skipped") {
    write("f1.pgm", gray_image('a'));
    write("f3.pgm", gray_image('c'));
    write("f4.pgm", "");
    write("f5.pgm", gray_image('e', 3));
    write("f6.pgm", gray_image('f'));
    const std::string error = error_of(Fault::input, [&] { copy("f#.pgm", "out.mp4"); });
    for (const char* part : {"frame 2 is missing", "f4.pgm cannot be read", "f5.pgm is 3x1", "--missing"})
        CHECK(contains(error, part));
    reading.missing = MissingFrames::skip;
    CHECK(numbers_of(frames("f#.pgm")) == Numbers{1, 3, 6});
    reading.missing = MissingFrames::hold;
    CHECK(shades_of(frames("f#.pgm")) == "aacccf");
    reading.frames = FrameRange::parse("4");
    CHECK(shades_of(frames("f#.pgm")) == "c");
    reading.missing = MissingFrames::error;
    reading.frames = FrameRange::parse("1-3x2");
    CHECK(shades_of(frames("f#.pgm")) == "ac");
}

TEST_CASE_FIXTURE(MediaFolder, "a sequence keeps its numbers, and existing frames are refused, kept or replaced") {
    for (const int number : {1001, 1002, 1003}) write(fmt::format("f.{}.pgm", number), gray_image('a'));
    write("out/g.1002.png", "old");
    CHECK(contains(error_of(Fault::output, [&] { copy("f.#.pgm", "out/g.#.png"); }), "g.1002.png: already exists"));
    CHECK(shell("ls -A out") == "g.1002.png\n");
    writing.skip_existing = true;
    copy("f.#.pgm", "out/g.#.png");
    CHECK(shell("ls -A out") == "g.1001.png\ng.1002.png\ng.1003.png\n");
    CHECK(read_file(*this / "out/g.1002.png") == "old");
    writing.overwrite = true;
    copy("f.#.pgm", "out/g.#.png");
    CHECK(numbers_of(frames("out")) == Numbers{1001, 1002, 1003});
    copy("f.#.pgm", "out.mp4");
    CHECK(probe("out.mp4", "stream=r_frame_rate,start_time,nb_frames") == "24/1 0.000000 3");
}

TEST_CASE_FIXTURE(MediaFolder, "a folder is grouped into clips") {
    for (const char* name : {"a-001.png", "a-002.png", "b.MP4", "c1.jpg", "notes.txt", ".hidden.png"}) write(name, "x");
    CHECK(list_clips(path().string()) == std::vector<Clip>{{*this / "a-%03d.png", MediaKind::sequence},
                                                           {*this / "b.MP4", MediaKind::video},
                                                           {*this / "c1.jpg", MediaKind::image}});
    CHECK(resolve_input(*this / "a-#.png")->files == std::vector{*this / "a-001.png", *this / "a-002.png"});
    CHECK(output_files("o.##.png", {.kind = MediaKind::sequence, .numbers = {3}}) ==
          std::vector<std::string>{"o.03.png"});
}

TEST_CASE_FIXTURE(MediaFolder, "an older file stands until the new one is committed") {
    write("out.txt", "old");
    OutputFile(*this / "out.txt", true).append("abandoned");
    CHECK(listing() == "out.txt");
    OutputFile file(*this / "out.txt", true);
    file.append("new");
    CHECK(read_file(*this / "out.txt") == "old");
    file.commit();
    CHECK(read_file(*this / "out.txt") == "new");
    CHECK(listing() == "out.txt");
}

}  // namespace daub::test
