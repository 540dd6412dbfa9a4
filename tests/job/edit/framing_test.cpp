#include <doctest/doctest.h>

#include "core/clock_time.h"
#include "core/error.h"
#include "job/edit/clips.h"
#include "support/gpu.h"

namespace daub::test {
namespace {

TEST_CASE("a time is seconds, or minutes and hours before them") {
    CHECK(parse_clock_time("1.5") == 1.5);
    CHECK(parse_clock_time("724s") == 724);
    CHECK(parse_clock_time("12:04") == 724);
    CHECK(parse_clock_time("1:02:03.25") == 3723.25);
    for (const char* wrong : {"", "s", "-1", "1:60", "1.5:00", "1:2:3:4", "1:", "1e3", "1:02s", "1,5", "nan"})
        CHECK_THROWS_AS(parse_clock_time(wrong), Error);
}

TEST_CASE_FIXTURE(EditTest, "a time range is the frames shown during it, with the sound in step") {
    script(R"sh(ff -i in.mp4 -f lavfi -i sine=d=2 -vf "select='mod(n,5)+lt(n,1)'" -fps_mode vfr uneven.mp4
        ff -i uneven.mp4 -c copy -output_ts_offset 7 uneven.mkv; ff -i in.mp4 -c copy -output_ts_offset 3 late.ts
        for input in in.mp4 uneven.mp4 uneven.mkv late.ts; do
            range=$(ffprobe -v error -select_streams v -show_entries frame=pts_time -of csv=p=0 $input | grep -o '^[0-9.]\+' |
                awk 'NR == 1 { t = $1 } $1 - t > 0.499 && $1 - t < 1.249 { if (!seen++) a = NR - 1; b = NR - 1 } END { print a "-" b }')
            daub run $input -s noir --frames $range -o frames.mkv --hashes frames --overwrite
            for times in '--start 0.5 --end 0:01.25' '--start .5s --duration .75' '--end 1.25 --duration .75'; do
                daub run $input -s noir $times -o times.mkv --hashes times --overwrite
                same frames times; same frames.mkv times.mkv
            done
        done
        in_shards in.mp4 -s painterly --start .5 --end 1.5)sh");
    CHECK(script("ff -i in.mp4 -start_number 1001 s.%04d.png; hashes s.#.png -s none --fps 10 --start 1 --duration .3 "
                 "| cut -c1-4 | xargs") == "1011 1012 1013\n");
    refuses("hashes in.mp4 -s none --start 9", 3, "it is 2.000 s long");
    refuses("hashes in.mp4 -s none --start 1 --end 1", 2, "is empty");
    refuses("hashes in.mp4 -s none --start 1 --frames 3", 2, "keep one");
    refuses("hashes - -s none --start 1 < box.mkv", 2, "pipe");
}

TEST_CASE_FIXTURE(EditTest, "a crop is the style on a picture that FFmpeg has cropped") {
    script(
        R"sh(daub run in.mp4 -s none --frames 0-3 -o s.#.png; daub matte in.mp4 --matte box.mkv --frames 0-3 -o m.#.png
        ff -i in.mp4 -vf crop=100:60:22:10 -c:v ffv1 cut.mkv
        same <(hashes in.mp4 -s toon --crop 22,10,100,60) <(hashes cut.mkv -s toon)
        for name in s m; do ff -i $name.%04d.png -vf crop=101:61:23:11 -start_number 0 c$name.%04d.png; done
        same <(hashes s.#.png -s shadow-move --matte m.#.png --protect 30,20,9,9 --crop 23,11,101,61) \
             <(hashes cs.#.png -s shadow-move --matte cm.#.png --protect 7,9,9,9)
        daub run in.mp4 -s none --frames 0 --crop 23,11,101,61 -o odd.png --check-kernels --device cpu; daub compare odd.png cs.0000.png
        daub run in.mp4 -s none --frames 0 --input-rotation 90 -o turned.png
        daub run in.mp4 -s none --frames 0 --input-rotation 90 --crop 10,20,40,100 -o part.png; same <(raw turned.png crop=40:100:10:20) <(raw part.png))sh");
    CHECK(
        script(
            R"sh(for aspect in 9:16 1:1 2.39 16:9; do daub run in.mp4 -s none --aspect $aspect -o null --report - | jq -r '.inputs[0] | "\(.width)x\(.height)"'; done | xargs)sh") ==
        "50x90 90x90 160x66 160x90\n");
    refuses("hashes in.mp4 -s none --crop 100,0,61,10", 2, "reaches beyond in.mp4");
    refuses("hashes in.mp4 -s none --crop 1,2,3", 2, "no rectangle");
    refuses("hashes in.mp4 -s none --aspect 0:1", 2, "no shape");
    refuses("hashes in.mp4 -s none --aspect 1:1 --follow", 2, "add --matte");
}

TEST_CASE_FIXTURE(EditTest, "a crop keeps a G-buffer's positions where they are in the world") {
    script(R"sh(go() { daub run ${STILL%.png}.exr -s none --camera ${STILL%.png}-camera.json -o null "$@"; }
        go --dump position=whole.exr; go --dump position=part.exr --crop 380,200,200,150
        oiiotool whole.exr --cut 200x150+380+200 -o cut.exr; daub compare cut.exr part.exr --max-diff 0.02)sh");
}

TEST_CASE_FIXTURE(EditTest, "a window follows the matte smoothly, and alike in any shard") {
    // The box goes 2 pixels a frame, so in the middle of the clip a window that keeps up shows it in one place.
    CHECK(script(R"sh(daub run box.mkv -s none --matte box.mkv --aspect 9:16 --follow --frames 18-30x3 -o w.#.png
        for file in w.*.png; do raw $file crop=50:1:0:45 gray | od -An -v -tu1 -w1 | awk '$1 > 128 { sum += NR; n++ } END { d = sum / n - 25.5; print (n == 20 && d * d <= 2.25) }'; done | xargs)sh") ==
          "1 1 1 1 1\n");
    script(
        "in_shards in.mp4 -s painterly -s shadow-move --matte box.mkv --aspect 1:1 --follow; in_shards in.mp4 -s noir "
        "--matte box.mkv --aspect 1:1 --follow --fps 15");
}

TEST_CASE_FIXTURE(EditTest, "black bars are found, and cut off or kept black") {
    script("ff -i in.mp4 -vf pad=160:130:0:20 -c:v ffv1 wide.mkv; ff -i in.mp4 -vf pad=200:90:20:0 -crf 16 tall.mp4");
    CHECK(contains(script("daub probe wide.mkv"), "black bars lie round 0,20,160,90"));
    CHECK(contains(script("daub probe tall.mp4"), "black bars lie round 20,0,160,90"));
    CHECK(!contains(script("daub probe in.mp4"), "black bars"));
    script(R"sh(same <(hashes wide.mkv -s toon --crop auto) <(hashes in.mp4 -s toon)
        daub run wide.mkv -s old-film --protect bars --frames 5 -o kept.png; daub run wide.mkv -s none --frames 5 -o plain.png
        for top in 0 110; do same <(raw kept.png crop=160:20:0:$top) <(raw plain.png crop=160:20:0:$top); done
        in_shards tall.mp4 -s painterly --protect bars)sh");
}

TEST_CASE_FIXTURE(EditTest, "depth in one half of the picture is the depth pass") {
    // Nearness rises by a grey level every other row, so depth at row y is 255 / (100 + y / 2).
    script(
        R"sh(ff -f lavfi -i "color=s=160x90,format=gray,geq=100+trunc(Y/2)" -frames:v 1 near.png; ff -i near.png -vf negate far.png
        daub run in.mp4 -s none --frames 0 -o color.png
        stack() { ff -i $1 -i $2 -filter_complex "[0]format=rgb24[a];[1]format=rgb24[b];[a][b]$3" $4.png; }
        stack color.png near.png hstack right; stack near.png color.png hstack left; stack color.png near.png vstack bottom; stack near.png color.png vstack top
        stack color.png far.png hstack black
        oiiotool --pattern fill:top=0.39216:bottom=0.56667 160x90 1 -d float -o nearness.exr
        for half in right left bottom top; do
            daub run $half.png --depth-half $half -s none -o $half-out.png --dump depth=$half.exr; daub compare color.png $half-out.png
            oiiotool $half.exr --powc -1 --chnames Y nearness.exr --chnames Y --fail 0.003 --diff > /dev/null
            daub run $half.png --depth-half $half -s cinematic -s outline -s relight -o null
        done)sh");
    // Ringing in a black sky must not become scenery.
    script(R"sh(ff -f lavfi -i "color=s=160x90,format=gray,geq='if(lt(Y,45),mod(X*Y,5),100)'" -frames:v 1 sky.png
        ff -i color.png -i sky.png -filter_complex hstack -pix_fmt yuv420p -crf 4 sky.mp4
        daub run sky.mp4 --depth-half right -s none -o null --dump depth=sky.exr
        oiiotool sky.exr --cut 160x24+0+0 --printstats | awk '/Stats Min/ { far = $3 > 1e6 } END { exit !far }')sh");
    CHECK(contains(run("daub run black.png --depth-half right -s outline -o null").err, "black where near"));
    refuses("ff -i color.png -vf crop=159:90 odd.png; hashes odd.png -s none --depth-half left", 3,
            "no two equal halves");
}

TEST_CASE_FIXTURE(EditTest, "windows, bars and depth halves are the same on a GPU" * doctest::test_suite("cuda") *
                                doctest::skip(skip_without_gpu())) {
    script(R"sh(ff -i in.mp4 -vf pad=160:130:0:20 -frames:v 4 wide.mp4
        on_both in.mp4 -s noir --start .2 --duration .1 --crop 3,5,150,80 --aspect 1:1 --follow --matte box.mkv
        on_both wide.mp4 -s bloom --protect bars; on_both in.mp4 -s outline --depth-half right --frames 0-1)sh");
}

}  // namespace
}  // namespace daub::test
