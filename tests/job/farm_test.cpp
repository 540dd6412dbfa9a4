#include <doctest/doctest.h>

#include <filesystem>

#include "engine/device/cpu/cpu_allowance.h"
#include "job/farm/shell_word.h"
#include "support/command.h"

namespace daub::test {
namespace {

struct FarmTest : Terminal {
    /// 30 frames at an uneven rate, with B-frames and two tracks of sound.
    FarmTest() {
        succeeds(
            R"(ffmpeg -v error -i $CLIP -f lavfi -i sine=440:d=1.6 -f lavfi -i sine=880:d=1.6 -map 0 -map 1 -map 2 \
            -vf "trim=end_frame=36,scale=96:54,select='mod(n+1,6)'" -fps_mode vfr -g 10 in.mp4)");
    }
    /// Every packet's time, and for sound its bytes.
    [[nodiscard]] std::string timing(const std::string& file) const {
        return succeeds("ffprobe -v error -select_streams v -show_entries frame=pts_time -of csv=p=0 " + file +
                        " | grep -o '^[0-9.]\\+'; ffmpeg -v error -i " + file +
                        " -map 0:a -c copy -f framecrc - | grep -v '^#'");
    }
};

TEST_CASE_FIXTURE(FarmTest, "shards cover the frames once, with a whole run's pixels") {
    succeeds(R"(set -e; ffmpeg -v error -i in.mp4 -c copy in.mkv; daub run in.mp4 -s none -o s.#.png --frames 3-12
        for input in in.mp4 in.mkv s.#.png 'in.mp4 --frames 2-26x3' 'in.mp4 --fps 40'; do
            go() { daub run $input -s old-film -s shadow-move-classic -o null --hashes - "$@"; }
            for i in 1 2 3; do go --shard $i/3; done | cmp - <(go)
        done)");
    CHECK(succeeds("daub run in.mp4 -s none -o null --hashes - --shard 2/4 | cut -d' ' -f1 | xargs") ==
          "7 8 9 10 11 12 13 14\n");
    CHECK(contains(run("daub run in.mp4 -s none -o null --shard 31/40").err, "is empty"));
    fails("daub run in.mp4 -s none -o null --shard 0/4", 2, "write 1/4");
    fails("daub run in.mp4 -s none -o null --shard 5/4", 2, "--shard");
    fails("daub run - -s none -o null --shard 1/4 < in.mkv", 2, "can be split");
}

TEST_CASE_FIXTURE(Terminal, "a late piece of an MP4, which is reached by seeking, has the right frames and sound") {
    succeeds(R"(set -e
        for options in '-g 50' '-g 50 -x264-params open-gop=1' '-g 50 -ss 1.3'; do
            ffmpeg -v error -y -f lavfi -i testsrc2=64x36:d=24 -f lavfi -i sine=d=24 $options -movflags +faststart in.mp4
            [[ $options != *-ss* ]] || { ffmpeg -v error -y -ss 0.5 -i in.mp4 -c copy cut.mp4; mv cut.mp4 in.mp4; }
            daub run in.mp4 -s none -o null --hashes - | sed -n '301p;501,511p' | cmp - <(daub run in.mp4 -s none -o null --hashes - --frames 300,500-510)
        done
        ffmpeg -v error -y -f lavfi -i testsrc2=64x36:d=24 -f lavfi -i sine=d=24 -g 50 -movflags +faststart in.mp4
        piece() { daub run $1 -s none --frames 500-540 -o $2; ffmpeg -v error -i $2 -c copy -f framecrc -; }
        cmp <(piece in.mp4 a.mp4) <(cat in.mp4 | piece - b.mp4))");
}

TEST_CASE_FIXTURE(FarmTest, "joined pieces have a whole run's frames, times and sound") {
    for (const std::string type : {"mp4", "mkv"}) {
        CAPTURE(type);
        succeeds("set -e; rm -rf p; mkdir p; t=" + type + R"(
            go() { daub run in.mp4 -s bloom --crf 0 "$@"; }
            go -o whole.$t; for i in 1 2 3; do go --shard $i/3 -o p/$i.$t; done
            daub join p/3.$t p/1.$t p/2.$t -o joined.$t; daub compare whole.$t joined.$t)");
        if (type == "mp4") CHECK(timing("joined.mp4") == timing("whole.mp4"));
    }
    succeeds(
        "for range in 0-8 9 10-11 12-29; do daub run in.mp4 -s bloom --frames $range -o r$range.mp4; done; daub join "
        "r*.mp4 -o ranges.mp4");
    CHECK(timing("ranges.mp4") == timing("whole.mp4"));
}

TEST_CASE_FIXTURE(FarmTest, "join names the pieces that are missing, overlap or came from other settings") {
    succeeds(R"(for i in 1 2 3; do daub run in.mp4 -s bloom --shard $i/3 -o $i.mp4; done
        daub run in.mp4 -s bloom --seed 2 --shard 2/3 -o other.mp4
        daub run in.mp4 -s bloom --frames 5-12 -o range.mp4; head -c $(($(stat -c %s 2.mp4) * 2 / 3)) 2.mp4 > short.mp4)");
    fails("daub join 1.mp4 3.mp4 -o j.mp4", 3, "frames 10-19 are missing (shard 2/3) between 1.mp4 and 3.mp4");
    fails("daub join 1.mp4 2.mp4 -o j.mp4", 3, "(shard 3/3) after 2.mp4");
    fails("daub join range.mp4 -o j.mp4", 3, "frames 13-29 are missing after range.mp4");
    fails("daub join 1.mp4 2.mp4 3.mp4 range.mp4 -o j.mp4", 3, "1.mp4 and range.mp4 overlap from frame 5");
    fails("daub join 1.mp4 other.mp4 3.mp4 -o j.mp4", 3, "other.mp4: came from other settings");
    fails("daub join 1.mp4 short.mp4 3.mp4 -o j.mp4", 3, "short.mp4: is damaged or cut short");
    fails(
        "daub run in.mp4 -s painterly --shard 1/2 -o p1.mp4; daub run in.mp4 -s painterly --shard 2/2 --warmup 1 -o "
        "p2.mp4; daub join p1.mp4 p2.mp4 -o j.mp4",
        3, "came from other settings");
    fails("daub join 1.mp4 in.mp4 -o j.mp4", 3, "in.mp4: is not a piece");
    fails("daub join ?.mp4 -o in.mp4 --overwrite", 2, "own input");
    fails("daub join ?.mp4 -o j.mp4 --source range.mp4", 3, "is not the video");
    fails("mv in.mp4 moved.mp4; daub join ?.mp4 -o j.mp4", 3, "--source");
    succeeds("test ! -e j.mp4 && daub join 1.mp4 2.mp4 -o j.mp4 --partial --source moved.mp4");
}

TEST_CASE_FIXTURE(FarmTest, "pieces are not joined if a side file was edited between them") {
    succeeds(R"(set -e; echo '{"fov_x_degrees": 60}' > camera.json
        go() { daub run in.mp4 -s bloom --camera camera.json --shard $1/2 -o $2; }
        go 1 1.mp4; touch camera.json; go 2 2.mp4; sed -i s/60/61/ camera.json; go 2 other.mp4
        daub join 1.mp4 2.mp4 -o good.mp4)");
    fails("daub join 1.mp4 other.mp4 -o j.mp4", 3, "1.mp4 and other.mp4: a camera");
}

TEST_CASE_FIXTURE(FarmTest, "a farm's tasks give a whole run's hashes, whatever the files are called") {
    succeeds(
        R"sh(set -e; name=$'-a \'b" $(touch x) `touch y` {{Param.Z}} %j \\\n\xe9'; mkdir "./$name"; cd "./$name"; mv ../in.mp4 "./$name.mp4"
        daub farm --scheduler openjd --shards 3 --dir "./$name" -- run "./$name.mp4" -s painterly --set size=2 -o "./o$name.mp4" --hashes "./$name.txt"
        jq -r '.steps[0].script.embeddedFiles[0].data' "./$name/template.json" > ../task.sh
        [[ $(< ../task.sh) != *'{{'* ]]
        (cd ..; for task in state 'piece 3' 'piece 1' 'piece 2' join; do bash task.sh $task; done)
        truncate -s 100 "./$name/state/at.0009.state"; truncate -s -300 "./$name/pieces/piece-2.mp4"
        (cd ..; for task in state 'piece 2' join; do bash task.sh $task; done)
        daub run "./$name.mp4" -s painterly --set size=2 -o whole.mp4 --hashes - | cmp - "./$name.txt"
        [[ -s ./o$name.mp4 && -s ./$name/state/at.0019.state && ! -e x && ! -e y ]])sh");
    CHECK(shell_word("a/b-1.png") == "a/b-1.png");
}

TEST_CASE_FIXTURE(FarmTest, "a farm has only the steps that it needs, and refuses what it cannot split") {
    const std::string steps = "daub farm --scheduler openjd --dir $RANDOM.plan -- run in.mp4 ";
    CHECK(succeeds(steps + "-s noir -o o.#.png >/dev/null; jq -r '.steps[].name' *.plan/template.json; bash "
                           "*.plan/task.sh piece 8; ls o.*.png | xargs") ==
          "piece\no.0026.png o.0027.png o.0028.png o.0029.png\n");
    fails(steps + "-s noir -o o.#.png", 4, "already exists");
    fails(steps + "-s noir -o o.gif", 2, "pieces cannot be made into this");
    fails(steps + "-s noir -o o.mp4 --shard 1/2", 2, "cannot be used in a farm");
    fails(steps + "-s nor -o o.mp4", 2, "noir");
    fails(steps + "-s noir -o in.mp4 --overwrite", 2, "is also an input");
    fails("daub farm --dir . -- run in.mp4 -s noir -o o.mp4", 4, "is not empty");
}

TEST_CASE_FIXTURE(Terminal, "--skip-existing redoes what is cut short, and nothing else") {
    succeeds(R"(set -e
        for type in png exr jpg tif; do
            go() { daub run $CLIP -s noir --size 64x36 --frames 0-3 -o $type/#.$type "$@"; }
            go; cp -r $type good-$type; truncate -s -200 $type/0001.$type; truncate -s 0 $type/0002.$type; echo mine > $type/0003.$type
            go --skip-existing; daub compare good-$type $type --frames 0-2; grep -q mine $type/0003.$type
        done
        for type in mp4 mkv; do
            go() { daub run $CLIP -s noir --size 64x36 -o o.$type "$@"; }
            go; cp o.$type good; truncate -s -900 o.$type; go --skip-existing; cmp good o.$type
        done)");
}

TEST_CASE_FIXTURE(Terminal, "progress comes as whole lines in each scheduler's form") {
    const std::string go = "daub run $CLIP -s none --size 32x18 --frames 0-3 --progress ";
    CHECK(succeeds(go + "openjd -o null") ==
          "openjd_progress: 25\nopenjd_progress: 50\nopenjd_progress: 75\nopenjd_progress: 99\nopenjd_progress: 100\n");
    CHECK(succeeds(go + "alfred -o null | sed -n '1p;$p'") == "ALF_PROGRESS 25%\nALF_PROGRESS 100%\n");
    CHECK(succeeds(go + "json -o null | jq -sc 'last | [.percent, .frames]'") == "[100,4]\n");
    CHECK(contains(run(go + "alfred -o - > a.y4m").err, "ALF_PROGRESS 100%"));
}

TEST_CASE_FIXTURE(Terminal, "threads follow affinity, quotas and the scheduler's count") {
    for (const std::string limit :
         {"taskset -c $(taskset -pc $$ | grep -oP ': \\K[0-9]+')", "env SLURM_CPUS_PER_TASK=1", "env CUE_THREADS=1"})
        CHECK(succeeds(limit + " daub run $STILL -s none -o null --report - | jq .settings.threads") == "1\n");
    succeeds(R"(mkdir -p v{1,2}/proc/self v2/sys/fs/cgroup/job/task v1/sys/fs/cgroup/cpu,cpuacct
        echo 0::/job/task > v2/proc/self/cgroup; echo '250000 100000' > v2/sys/fs/cgroup/job/cpu.max; echo 'max 100000' > v2/sys/fs/cgroup/job/task/cpu.max
        echo 3:cpu,cpuacct:/docker/a > v1/proc/self/cgroup; cd v1/sys/fs/cgroup/cpu,cpuacct; echo 50000 > cpu.cfs_quota_us; echo 100000 > cpu.cfs_period_us)");
    CHECK(cpu_allowance(folder.path() / "v2") == 3);
    CHECK(cpu_allowance(folder.path() / "v1") == 1);
}

}  // namespace
}  // namespace daub::test
