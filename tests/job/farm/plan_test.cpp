#include <doctest/doctest.h>
#include <fmt/format.h>

#include "support/command.h"

namespace daub::test {
namespace {

/// `through` plans a job in the folder `p` and runs its tasks, the last first; `whole` runs it at once.
constexpr const char* functions = R"sh(set -e
    count() { grep -o "\[$1\]=[0-9]*" p/task.sh | cut -d= -f2; }
    tasks() {
        for step in analyse carry piece; do
            for n in $(seq $(count $step || echo 0) -1 1); do bash p/task.sh $step $n; done
        done > ready
        bash p/task.sh join
    }
    plan() { rm -rf p farm.hashes; daub farm --shards ${SHARDS:-4} --dir p -- run "$@" --hashes farm.hashes > /dev/null; }
    whole() { daub run "$@" --hashes whole.hashes --overwrite; }
    same() { whole "$@"; plan "$@" --overwrite; tasks; cmp whole.hashes farm.hashes; }
)sh";

struct PlanTest : Terminal {
    PlanTest() { succeeds("ffmpeg -v error -i $CLIP -vf trim=end_frame=24,scale=96:54 -g 6 in.mp4"); }
    std::string script(const std::string& text) const { return succeeds(functions + text); }
};

TEST_CASE_FIXTURE(PlanTest, "a plan with state has a checkpoint before every piece, and a whole run's hashes") {
    const std::string checkpoints = " 2> said; ! grep replay said; ls p/state | xargs";
    CHECK(script("same in.mp4 -s painterly -o null" + checkpoints + "; sort ready | xargs") ==
          "at.0005.state at.0011.state at.0017.state\nready 2 ready 3 ready 4\n");
    CHECK(script("SHARDS=2 same in.mp4 -s shadow-move --frames 13-22x3 -o null" + checkpoints) ==
          "at.0005.state at.0012.state at.0018.state\n");
    for (const std::string rate : {"7", "60"}) {
        CHECK(script(fmt::format("same in.mp4 -s painterly -o null --fps {}{}", rate, checkpoints)) ==
              "at.0005.state at.0011.state at.0017.state\n");
    }
    CHECK(script("daub run in.mp4 -s none --frames 3-9,13-20 -o s.#.png; SHARDS=3 same s.#.png --missing skip -s "
                 "painterly -o out.#.png" +
                 checkpoints) == "at.0007.state at.0015.state\n");
}

TEST_CASE_FIXTURE(PlanTest, "a piece makes its own checkpoint, or replays, when the tasks before it have not run") {
    script(R"(whole in.mp4 -s painterly -o null; plan in.mp4 -s painterly -o null
        bash p/task.sh analyse 1-2; bash p/task.sh piece 3; test -s p/state/at.0011.state
        truncate -s 50 p/state/at.0005.state; bash p/task.sh piece 4; bash p/task.sh piece 1-2
        bash p/task.sh join; cmp whole.hashes farm.hashes)");
    for (const std::string task : {"piece 0", "piece 5", "piece", "piece 3-2", "'piece 1'", "run", "'a[$(touch x)]'"})
        CHECK(run("bash p/task.sh " + task + "; code=$?; test ! -e x && exit $code").code == 2);
}

TEST_CASE_FIXTURE(PlanTest, "a plan keeps the look that it was made with") {
    script(R"sh(mkdir -p look/parts; cd look
        printf 'filterChain\nparam k 1\nparam paper ""\ntexture t -file $paper\nuse parts/inner.chain source dest\nmultiply dest dest -texture t -strength $k\nend' > a.chain
        printf 'filterChain\nlut source dest -file ../grade.cube\ncustom dest dest -shader tint.glsl\nend' > parts/inner.chain
        echo 'void mainImage(out vec4 c, in vec2 p) { c = texture(iChannel0, p / iResolution.xy).gbra; }' > parts/tint.glsl
        printf 'LUT_1D_SIZE 2\n0.1 0 0\n1 1 0.8\n' > grade.cube; echo '{"k": 0.5}' > k.json; cp $STILL paper.png; cd ..
        echo '{"fov_x_degrees": 60}' > camera.json
        job=(in.mp4 -s look/a.chain --params look/k.json --set paper=look/paper.png --camera camera.json -o 'out.#.png')
        whole "${job[@]}"; plan "${job[@]}" --overwrite
        rm -r look camera.json; tasks; cmp whole.hashes farm.hashes)sh");
}

TEST_CASE_FIXTURE(PlanTest, "a task stops if a file that was not copied has been edited") {
    script(R"(printf 'LUT_1D_SIZE 2\n0.1 0 0\n1 1 0.8\n' > grade.cube; daub run in.mp4 -s noir -o m.#.png
        printf 'filterChain\nlut source dest -file %s/grade.cube -mask matte\nend' "$PWD" > a.chain
        plan in.mp4 -s a.chain --matte m.#.png -o out.#.png; bash p/task.sh piece 1; cp grade.cube kept)");
    fails("sed -i s/0.8/0.7/ grade.cube; bash p/task.sh piece 2", 3,
          "grade.cube: has changed since the job was planned");
    fails("cp kept grade.cube; cp m.0000.png m.0020.png; bash p/task.sh piece 2", 3, "m.#.png: has changed");
}

/// Stands in for Slurm: notes each call, and says that nodes have `$NODE_MB` of memory.
constexpr const char* mock_slurm = R"sh(mkdir -p bin; PATH=$PWD/bin:$PATH; export LOG=$PWD/calls
    printf '#!/bin/bash\necho "$*" >> $LOG; wc -l < $LOG' > bin/sbatch; cp bin/sbatch bin/scontrol
    printf '#!/bin/bash\necho ${NODE_MB:-64000}' > bin/sinfo; chmod +x bin/*
    submit() { rm -f calls; bash p/submit.sh "$@" > /dev/null; }
)sh";

TEST_CASE_FIXTURE(PlanTest, "a task stops if the input has been replaced") {
    script("plan in.mp4 -s noir -o out.#.png; bash p/task.sh piece 1; ffmpeg -v error -i in.mp4 -vf negate other.mp4");
    fails("mv other.mp4 in.mp4; bash p/task.sh piece 2", 3, "in.mp4: has changed");
}

TEST_CASE_FIXTURE(PlanTest, "a join may be run again, and replaces another's file only with --overwrite") {
    const std::string pieces = "; bash p/task.sh piece 1-4; ";
    script("plan in.mp4 -s noir -o out.mp4" + pieces + "bash p/task.sh join; bash p/task.sh join; cp out.mp4 noir.mp4");
    script("plan in.mp4 -s none -o out.mp4 --skip-existing" + pieces + "bash p/task.sh join; cmp out.mp4 noir.mp4");
    script("plan in.mp4 -s none -o out.mp4 --overwrite" + pieces + "bash p/task.sh join; ! cmp -s out.mp4 noir.mp4");
    script("plan in.mp4 -s none -o late.mp4" + pieces + "cp noir.mp4 late.mp4");
    fails("bash p/task.sh join", 4, "already exists");
}

TEST_CASE_FIXTURE(PlanTest, "Slurm's arrays stay within its default limit, and cover every piece") {
    CHECK(script(std::string(mock_slurm) + R"(ffmpeg -v error -f lavfi -i color=s=16x16 -frames:v 2500 long.mp4
        SHARDS=2500 plan long.mp4 -s painterly -o null; submit; grep -o -e '--array=[^ ]*' calls | xargs
        echo 'echo "$1 $2"' > p/task.sh
        for id in 1 2 834; do SLURM_ARRAY_TASK_ID=$id bash p/submit.sh --task . piece 2500; done)") ==
          "--array=1-833 --array=1-834\npiece 1-3\npiece 4-6\npiece 2500-2500\n");
}

TEST_CASE_FIXTURE(PlanTest, "Slurm is asked for memory unless the user or the cluster says otherwise") {
    CHECK(script(std::string(mock_slurm) + R"sh(plan in.mp4 -s toon --size 3840x2160 -o out.mp4
        asked() { submit "$@"; head -n 1 calls | grep -oP -e '--mem=\K[0-9]+' || echo none; }
        (($(asked -c 64) > $(asked --cpus-per-task=2) && $(asked) > 300))
        asked --mem-per-cpu=1G; asked --mem=7G; NODE_MB=1 asked)sh") == "none\n7\nnone\n");
}

TEST_CASE_FIXTURE(PlanTest, "under Slurm, a piece is freed as soon as its checkpoint exists") {
    CHECK(script(std::string(mock_slurm) + R"(plan in.mp4 -s painterly -o null; submit; rm calls
        for id in 2 1; do SLURM_ARRAY_TASK_ID=$id bash p/submit.sh --task . analyse 3 4 1 > /dev/null; done
        cut -d' ' -f2 calls | xargs)") == "JobId=2_1 JobId=2_2 JobId=2_3\n");
}

TEST_CASE_FIXTURE(PlanTest, "a job file is one submission, and all its jobs are checked first") {
    script(R"sh(mkdir reel; mv in.mp4 reel; echo '{"version": 1, "defaults": {"args": ["--seed", "3"]}, "jobs": [
            {"name": "one/a b", "input": "in.mp4", "styles": ["painterly"], "output": "new/a.mp4", "args": ["--hashes", "a.hashes"]},
            {"name": "two", "input": "in.mp4", "styles": ["noir"], "output": "b.#.png", "args": ["--frames", "2-9"]}]}' > reel/jobs.json
        daub farm --scheduler openjd --dir p -- run --jobs reel/jobs.json
        jq -c '.steps[]' p/template.json | while read -r step; do
            jq -r '.script.embeddedFiles[0].data' <<< "$step" > task.sh
            bash task.sh $(jq -r '.script.actions.onRun.args[1:-1] + [.parameterSpace.taskParameterDefinitions[0]?.range // empty]
                | map(select(startswith("{{") | not)) | join(" ")' <<< "$step") < /dev/null
        done
        daub run reel/in.mp4 -s painterly --seed 3 -o null --hashes - | cmp - reel/a.hashes
        daub run reel/in.mp4 -s noir --seed 3 --frames 2-9 -o w.#.png; daub compare w.#.png reel/b.#.png)sh");
    const std::string plan =
        "; daub farm --dir q -- run --jobs reel/bad.json --overwrite; code=$?; test ! -e q && exit $code";
    fails("sed s/noir/nor/ reel/jobs.json > reel/bad.json" + plan, 2, "job 'two'");
    fails("sed s,b.#.png,new/a.mp4, reel/jobs.json > reel/bad.json" + plan, 2, "written twice");
}

}  // namespace
}  // namespace daub::test
