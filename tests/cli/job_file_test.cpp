#include <doctest/doctest.h>

#include "support/command.h"

namespace daub::test {
namespace {

struct JobFileTest : Terminal {
    JobFileTest() {
        succeeds(R"(set -e; mkdir p; oiiotool $STILL --resize 48x28 -o p/a.png --flop -o p/b.png
            oiiotool --pattern constant:color=0 48x28 1 --fill:color=1 20x28+0+0 -d uint8 -o p/left.png
            daub styles noir --source > p/look.chain)");
    }

    void write_jobs(const std::string& jobs, const std::string& defaults = R"({"styles": ["noir"]})") const {
        folder.write("p/jobs.json", R"({"version": 1, "defaults": )" + defaults + R"(, "jobs": [)" + jobs + "]}");
    }
};

TEST_CASE_FIXTURE(JobFileTest, "jobs give the pixels of the commands that they stand for") {
    write_jobs(R"({"name": "one", "input": "a.png", "output": "out/deep/a.png", "set": {"rain": 0.25}},
                  {"name": "two", "input": "b.png", "output": "out/b.png", "args": ["--seed", 5, "--protect", "left.png"]},
                  {"name": "three", "input": "b.png", "output": "c.png", "styles": ["look.chain", "bloom"]})",
               R"({"styles": ["noir"], "set": {"rain": 1}, "args": ["--seed", "3"]})");
    succeeds(R"(set -e; daub run --jobs p/jobs.json --report r.json
        daub run p/a.png -s noir --seed 3 --set rain=0.25 -o 1.png; daub compare 1.png p/out/deep/a.png
        daub run p/b.png -s noir --seed 5 --set rain=1 --protect p/left.png -o 2.png; daub compare 2.png p/out/b.png
        daub run p/b.png -s p/look.chain -s bloom --seed 3 --set rain=1 -o 3.png; daub compare 3.png p/c.png)");
    CHECK(succeeds(R"(jq -c '[.inputs[] | [.job, .settings.seed]]' r.json)") ==
          "[[\"one\",3],[\"two\",5],[\"three\",3]]\n");
    // The command line wins, and its paths start where it was typed.
    succeeds(R"(set -e; cp p/left.png here.png
        daub run --jobs p/jobs.json --select 'o*' --seed 9 --protect here.png -o 4.png
        daub run p/a.png -s noir --seed 9 --set rain=0.25 --protect here.png -o 5.png; daub compare 4.png 5.png)");
    succeeds(R"(sed 's/$/\r/' p/jobs.json | iconv -t utf-16 > p/wide.json; daub run --jobs p/wide.json --overwrite)");
}

TEST_CASE_FIXTURE(JobFileTest, "no job starts unless all can, and each error names its job") {
    const std::string before = file_names(folder.path() / "p") + " ";
    const auto refuses = [&](const std::string& second, int code, const std::string& part) {
        write_jobs(R"({"name": "good", "input": "a.png", "output": "out/a.png"}, {"name": "bad", )" + second + "}");
        fails("daub run --jobs p/jobs.json", code, part);
        succeeds("rm p/jobs.json");
        CHECK(file_names(folder.path() / "p") + " " == before);
    };
    const std::string plain = R"("input": "b.png", "output": "out/b.png", )";
    refuses(R"("input": "gone.png", "output": "x.png")", 3, "p/jobs.json: job 'bad': gone.png");
    refuses(R"("input": "b.png", "output": "left.png")", 4, "job 'bad': left.png");
    refuses(R"("input": "b.png", "output": "./out/a.png")", 2,
            "job 'bad' and job 'good': ./out/a.png: would be written");
    refuses(R"("input": "b.png", "output": "a.png", "args": ["--overwrite"])", 2, "a.png: is also an input");
    refuses(R"("input": "b.png")", 2, "job 'bad': has no output");
    refuses(plain + R"("styles": ["nior"])", 2, "did you mean 'noir'");
    refuses(plain + R"("styles": ["relight"])", 3, "job 'bad'");
    refuses(plain + R"("args": ["--sed", "1"])", 2, "jobs[1].args: unknown option '--sed'");
    refuses(plain + R"("args": ["--seed", "x"])", 2, "job 'bad': --seed");
    refuses(plain + R"("args": ["--seed"])", 2, "--seed needs a value");
    refuses(plain + R"("args": ["--protect", "gone.png"])", 3, "gone.png");
    refuses(plain + R"("args": ["--report", "jobs.json", "--overwrite"])", 2, "is also an input");
    refuses(plain + R"("style": "noir")", 2, "did you mean 'styles'");
    refuses(R"("input": ")" + std::string(sample_clip) + R"(", "output": "x.mp4", "args": ["--frames", "900-910"])", 3,
            "job 'bad'");

    write_jobs(R"({"name": "clip", "input": ")" + std::string(sample_clip) +
               R"(", "output": "q.####.png"}, {"name": "still", "input": "a.png", "output": "q.0007.png"})");
    fails("daub run --jobs p/jobs.json", 2, "q.0007.png: would be written twice");

    write_jobs(
        R"({"name": "x", "input": "1.png", "output": "o.png"}, {"name": "y", "input": "2.png", "output": "q.png"})");
    const std::string both = run("daub run --jobs p/jobs.json").err;
    CHECK((contains(both, "job 'x': 1.png") && contains(both, "job 'y': 2.png")));
    fails("daub run --jobs p/jobs.json --select z", 2, "matches no job");
    fails("daub run p/a.png --jobs p/jobs.json", 2, "the inputs are in the job file");
    fails("daub run p/a.png -s noir -o null --select x", 2, "add --jobs");
    write_jobs(R"({"name": "../x", "input": "a.png"})");
    fails("daub run --jobs p/jobs.json --golden g", 2, "cannot be a folder's name");
    write_jobs(R"({"name": "x", "input": "a.png"}, {"name": "X", "input": "b.png"})");
    fails("daub run --jobs p/jobs.json --golden g", 2, "give each its own name");
}

TEST_CASE_FIXTURE(JobFileTest, "with --golden a job file is one suite, in which each job has its own thresholds") {
    const auto write_suite = [&](const std::string& seed) {
        write_jobs(R"({"name": "it's strict", "input": "a.png", "output": "out/a.png"},
                      {"name": "loose", "input": "a.png", "args": ["--min-psnr", "5"]})",
                   R"({"styles": ["noir"], "args": ["--seed", )" + seed + "]}");
    };
    const std::string go = "daub run --jobs p/jobs.json --golden g ";
    write_suite("1");
    succeeds(go + "--update-golden && " + go);
    CHECK(file_names(folder.path() / "g") == "it's strict loose");
    write_suite("2");
    const Outcome outcome = run(go + "--junit r.xml --golden-report r.json --html r.html");
    CHECK(outcome.code == 1);
    CHECK(contains(outcome.out, "the golden was made with --seed 1, not 2"));
    CHECK(contains(read_file(folder / "r.xml"), R"(tests="2" failures="1")"));
    CHECK(succeeds("jq -c '[.clips[] | [.name, .passed]]' r.json") == "[[\"it's strict\",false],[\"loose\",true]]\n");
    CHECK(contains(succeeds(R"sh(eval "$(jq -r '.clips[0].accept_command' r.json)")sh"), "changed "));
    CHECK(contains(succeeds(go), "loose: 1 frame within the thresholds"));
    CHECK_FALSE(std::filesystem::exists(folder.path() / "p/out"));
}

TEST_CASE_FIXTURE(JobFileTest, "--recursive mirrors subfolders, and reads neither loops nor its own results") {
    succeeds(R"(set -e; mkdir -p in/x/y in/empty in/.hidden far; cp p/a.png in/s.png; cp p/b.png in/x/y/s.png
        cp p/a.png in/.hidden; cp p/a.png far; ln -s .. in/x/up; ln -s ../.. in/x/out; ln -s x in/again; ln -s ../far in/far)");
    const auto listing = [&](const std::string& top) {
        return succeeds("cd " + top + "; find * -type f | sort | xargs");
    };
    for (int pass = 0; pass < 2; ++pass) {
        succeeds("daub run in --recursive -s none -o in/done --overwrite");
        CHECK(listing("in/done") == "far/a.png s.png x/y/s.png\n");
    }
    succeeds("daub compare p/b.png in/done/x/y/s.png && rm -r in/done");
    const std::string go = "daub run in --recursive -s none --golden in/g ";
    CHECK(contains(succeeds(go + "--update-golden && " + go), "ok   x/y/s.none"));
    CHECK(file_names(folder.path() / "in/g") == "far s.none.0000.png s.none.json x");
    succeeds("daub run in/x far --recursive -s none -o two");
    CHECK(listing("two") == "far/a.png x/y/s.png\n");
    fails("daub run in --recursive -s none -o in --format jpg", 2, "is written to as well");
    fails("daub run in --recursive -s none -o one.png", 2, "give -o a folder");
    fails("daub run in/empty --recursive -s none -o o", 3, "hold no video or image");
}

}  // namespace
}  // namespace daub::test
