#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "support/command.h"

namespace daub::test {
namespace {

using nlohmann::json;

TEST_CASE_FIXTURE(Terminal, "probe says what was found and follows corrections") {
    json found = json::parse(succeeds(R"(daub probe "$CLIP" --json --input-matrix bt601 --input-rotation 90)"));
    CHECK(found["kind"] == "video");
    CHECK(found["frames"] == 60);
    CHECK(found["width"] == 360);
    CHECK(found["read_as"]["matrix"] == "bt601");
    CHECK(found["read_as"]["rotation"] == 90);
    CHECK(found["read_as"]["mirrored"] == false);
    fails("daub probe missing.mp4", 3, "missing.mp4");
}

TEST_CASE_FIXTURE(Terminal, "probe prints each choice") {
    const std::string text =
        succeeds(R"(ffmpeg -v error -i "$STILL" -s 32x18 -pix_fmt yuv420p a.y4m; daub probe a.y4m)");
    json found = json::parse(succeeds("daub probe a.y4m --json"));
    CHECK(contains(text, "32x18"));
    CHECK(!found["choices"].empty());
    for (const json& choice : found["choices"]) CHECK(contains(text, choice.get<std::string>()));
}

TEST_CASE_FIXTURE(Terminal, "a report covers every input, failed or not, whatever its name") {
    const std::string name = "a \"b\"\\\n\t\xc3\xa9";
    folder.write(name + "\xff.mp4", "junk");
    fails(R"(oiiotool --pattern constant:color=1,0,1,1 8x6 4 -d uint8 -o z.png
             daub run *.mp4 z.png -s noir --seed 7 --device cpu -o out --format jpg --report out/r.json)",
          3, "1 of 2");
    json report = json::parse(read_file(folder / "out/r.json"));
    CHECK(report["version"] == DAUB_VERSION);
    CHECK(report["device"]["name"] == "cpu");
    CHECK(report["settings"]["seed"] == 7);
    json& failed = report["inputs"][0];
    CHECK(failed["input"] == name + "\xef\xbf\xbd.mp4");
    CHECK(failed["exit_code"] == 3);
    CHECK(contains(failed["error"].get<std::string>(), name));
    json& done = report["inputs"][1];
    CHECK(done["status"] == "done");
    CHECK(contains(done["warnings"].dump(), "alpha is dropped"));
    CHECK(contains(done["passes"].dump(), "noir"));
}

TEST_CASE_FIXTURE(Terminal, "a report's path is checked first, and a lone failure is reported") {
    fails(R"(daub run "$STILL" -s none -o out.png --report nowhere/r.json)", 4, "nowhere/r.json");
    CHECK(files().empty());
    fails("daub run missing.mp4 -s none -o out.mp4 --report r.json", 3, "missing.mp4");
    CHECK(json::parse(read_file(folder / "r.json"))["inputs"][0]["status"] == "failed");
}

}  // namespace
}  // namespace daub::test
