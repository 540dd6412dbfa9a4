#include <doctest/doctest.h>

#include "support/command.h"

namespace daub::test {
namespace {

/// `q` holds a sequence of three small frames.
struct BatchTest : Terminal {
    BatchTest() { succeeds(R"(mkdir q && ffmpeg -v error -i "$CLIP" -s 32x18 -frames:v 3 q/f.%04d.png)"); }
    [[nodiscard]] std::string in(const std::string& name) const { return file_names(folder / name); }
};

TEST_CASE_FIXTURE(BatchTest, "a folder's clips keep their names, in a type that can be written") {
    succeeds(R"(ffmpeg -v error -i q/f.%04d.png q/a.avi q/b.MKV -frames:v 1 q/c.pgm &&
                daub run q -s noir -o new/out)");
    CHECK(in("new/out") == "a.mp4 b.MKV c.png f.0001.png f.0002.png f.0003.png");
}

TEST_CASE_FIXTURE(BatchTest, "--format turns sequences into videos and back") {
    succeeds("daub run q -s none -o videos --format mkv && daub run videos/f.mkv -s none -o frames --format .JPG");
    CHECK(in("videos") == "f.mkv");
    CHECK(in("frames") == "f.0000.jpg f.0001.jpg f.0002.jpg");
    succeeds("daub run q -s none -o one.mkv");
    CHECK(files() == "frames one.mkv q videos");
}

TEST_CASE_FIXTURE(BatchTest, "bad inputs are listed, do not stop the others, and the first sets the exit code") {
    succeeds("mkdir empty out; echo junk >bad.mp4; cp q/f.0001.png old.png; cp old.png out");
    fails("daub run bad.mp4 empty old.png q -s none -o out", 3, "3 of 4 inputs failed:\n  bad.mp4: ");
    CHECK(in("out") == "f.0001.png f.0002.png f.0003.png old.png");
    fails("daub run old.png bad.mp4 -s none -o out", 4, "\n  old.png: out/old.png: already exists");
}

TEST_CASE_FIXTURE(BatchTest, "a batch that makes no sense is refused before anything is written") {
    succeeds("cp -r q r");
    fails("daub run q 'r/f.####.png' -s none -o out", 2, "from q/f.%04d.png and from r/f.####.png");
    fails("daub run q r/f.0002.png -s none -o out", 2, "out/f.0002.png: would be written twice");
    fails("daub run a.mp4 a.mov -s none -o out --format png", 2, "written twice");
    fails("daub run q r -s none -o out.mp4", 2, "give -o a folder");
    fails("daub run q r -s none -o out --hashes h.txt", 2, "one input");
    fails("daub run q - -s none -o out", 2, "standard input");
    fails("daub run q -s none -o out --format doc", 2, "--format");
    fails("daub run q -s none -o out.mp4 --format png", 2, "--format");
    fails("daub run q -s none -o out --skip-existing --overwrite", 2, "one of them");
    CHECK(files() == "q r");
}

TEST_CASE_FIXTURE(BatchTest, "numbered captures are separate images, but a render with a gap is an error") {
    succeeds(
        R"(mkdir c; for name in shot1 shot7 pic1 'at 10.15.07' 'at 10.15.32'; do cp q/f.0001.png "c/$name.png"; done
                cp "$STILL" c/pic2.png; daub run c -s none -o out)");
    CHECK(in("out") == in("c"));
    fails("rm q/f.0002.png; daub run q -s none -o out", 3, "frame 2 is missing");
}

TEST_CASE_FIXTURE(BatchTest, "a photo that is cut short does not stop its numbered neighbours") {
    succeeds("mkdir ph; ffmpeg -v error -f lavfi -i testsrc2=s=128x72 -frames:v 3 ph/IMG_%04d.jpg");
    // Data after the end of a JPEG is not damage.
    succeeds("echo more >>ph/IMG_0003.jpg; daub run ph -s none -o whole --format mkv");
    CHECK(in("whole") == "IMG.mkv");
    succeeds("truncate -s 900 ph/IMG_0002.jpg");
    fails("daub run ph -s none -o out", 3, "1 of 3 inputs failed:\n  ph/IMG_0002.jpg: ");
    CHECK(in("out") == "IMG_0001.jpg IMG_0003.jpg");
}

TEST_CASE_FIXTURE(BatchTest, "one notice lists what a batch passed over") {
    CHECK_FALSE(contains(succeeds("touch q/.hidden; daub run q -s none -o a 2>&1"), "passed over"));
    succeeds("mkdir q/more; touch q/notes.txt");
    const std::string said = succeeds("daub run q -s none -o b 2>&1 | grep 'passed over'");
    CHECK_MESSAGE(contains(said, "q: passed over more/, notes.txt;"), said);
    CHECK(said.find('\n') == said.size() - 1);
    CHECK(contains(succeeds("touch q/{1..5}.xmp; daub run q -s none -o c 2>&1"), "5.xmp and 2 more;"));
}

TEST_CASE_FIXTURE(BatchTest, "a codec that suits no output is refused once, before the folder is made") {
    succeeds("ffmpeg -v error -i q/f.%04d.png q/a.mp4 q/b.mkv");
    fails("daub run q -s none --codec nope -o out/", 2, "no video encoder 'nope'");
    CHECK(run("daub run q -s none --codec nope -o out/ 2>&1 | wc -l").out == "1\n");
    fails("daub run q -s none --codec ffv1 --format png -o out/", 2, "are for video");
    CHECK(files() == "q");
    fails("daub run q/a.mp4 q/b.mkv -s none --codec ffv1 -o out/", 2, "1 of 2 inputs failed");
    CHECK(in("out") == "b.mkv");
}

TEST_CASE_FIXTURE(BatchTest, "a still named like a pattern keeps its name") {
    succeeds("mkdir c; cp q/f.0001.png 'c/a#.png'; cp q/f.0001.png c/b%d.png; daub run c -s none -o out");
    CHECK(in("out") == "a#.png b%d.png");
    succeeds("mv 'out/a#.png' out/a0000.png; daub run c -s none -o out --skip-existing");
    CHECK(in("out") == "a#.png a0000.png b%d.png");
}

TEST_CASE_FIXTURE(BatchTest, "no spelling of an input can be written to") {
    folder.write("t.chain", "filterChain\ntexture t -file q/f.0001.png\nmultiply source dest -texture t\nend\n");
    const std::string before =
        succeeds("ln -s q link; ln q/f.0002.png hard.png; cp hard.png f.0003.png; cksum q/* t.chain");
    for (const std::string words :
         {"'q/f.####.png' -o q/f.%04d.png", "q -o q/f.%04d.png", "q -o q", "q -o link", "q --frames 2 -o q/f.0001.png",
          "q --frames 1 -o hard.png", "q -o null --dump dest=link/f.@@@@.png", "q -o null --report q/f.0003.png",
          "f.0003.png q/f.0001.png -o q", "- -o q/f.0001.png <q/f.0001.png", "hard.png -s t.chain -o q/f.0001.png",
          "hard.png -s t.chain -o null --hashes t.chain", "f.0003.png --protect q/f.0001.png -o link/f.0001.png",
          "f.0003.png --protect q/f.0001.png -o null --report q/f.0001.png"}) {
        fails("daub run -s noir --overwrite " + words, 2, "is also an input");
    }
    CHECK(succeeds("cksum q/* t.chain") == before);
}

TEST_CASE_FIXTURE(BatchTest, "--skip-existing renders only what is missing") {
    succeeds("mkdir out; echo junk >q/a.mp4; echo kept | tee out/a.mp4 >out/f.0002.png");
    const std::string resume = "daub run q -s noir -o out --skip-existing --progress bar 2>&1";
    const std::string said = succeeds(resume);
    CHECK_MESSAGE(contains(said, "100%  2/2"), said);
    CHECK(contains(said, "1 kept"));
    CHECK(in("out") == "a.mp4 f.0001.png f.0002.png f.0003.png");
    CHECK(succeeds("cat out/a.mp4 out/f.0002.png") == "kept\nkept\n");
    CHECK(contains(succeeds(resume), "f.%04d.png: exists already"));
}

TEST_CASE_FIXTURE(BatchTest, "a resumed style with a persistent texture equals an unbroken run") {
    folder.write("trail.chain", R"(filterChain
        texture trail -persistent
        add source trail -texture trail -sourceMul .3 -addMul .7
        copy trail dest
    end)");
    const std::string resume =
        R"(daub run "$CLIP" --size 32x18 --frames 0-3 -s trail.chain -o out/#.png --skip-existing)";
    const std::string whole = succeeds(resume + " && cksum out/*");
    CHECK(succeeds("rm out/0002.png && " + resume + " && cksum out/*") == whole);
    CHECK(succeeds(resume + " && cksum out/*") == whole);
}

}  // namespace
}  // namespace daub::test
