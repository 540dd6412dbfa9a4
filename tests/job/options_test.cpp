#include <doctest/doctest.h>

#include <iterator>
#include <set>
#include <sstream>

#include "job/options/fields.h"
#include "job/options/records.h"
#include "job/pixel_settings.h"
#include "support/command.h"

namespace daub::test {
namespace {

using namespace fields;

std::set<std::string> flags_of(const std::string& command) {
    std::istringstream words(Terminal().succeeds("daub " + command + R"( --help | grep -oP '^  (-\w, ?)?\K--[\w-]+')"));
    return {std::istream_iterator<std::string>(words), {}};
}

/// Gives the option some value that is not its default.
void change(const RunOption& option, RunRequest& request) {
    std::vector<std::string> values = option.access.words;
    values.insert(values.end(), {"200", "9", "a=b", "8x8", "1/2", "01:00:00:00", "1-2", "0,0,8,8"});
    const auto shown = [&](const RunRequest& state) {
        return recorded_options(state, Effect::none,
                                {{.options = {{.names = "--it", .effect = Effect::none, .access = option.access}}}});
    };
    for (const std::string& value : values) {
        RunRequest changed = request;
        try {
            option.access.take(changed, value);
        } catch (const Error&) {
            continue;
        }
        // --threads shows what the job is then given.
        changed.job.sink.threads = std::max(changed.device.threads, 1);
        if (shown(changed) == shown(request)) continue;
        request = changed;
        return;
    }
    FAIL("no value changes it; add one to the list");
}

TEST_CASE("every flag of run is declared, and every declared option is a flag of run") {
    const std::set<std::string> flags = flags_of("run");
    // What --golden shares with compare, from its own heading on.
    std::istringstream words(
        Terminal().succeeds(R"(daub compare --help | sed -n '/^  --max-diff/,$p' | grep -oP '^  \K--[\w-]+')"));
    std::set<std::string> expected{std::istream_iterator<std::string>(words), {}};
    expected.insert({"--help", "--golden-report"});
    for (const OptionGroup& group : run_options()) {
        for (const RunOption& option : group.options) {
            if (option.names.starts_with('-')) expected.insert(option.flag());
        }
    }
    for (const std::string& flag : flags) CHECK_MESSAGE(expected.contains(flag), flag, " is not declared");
    for (const std::string& flag : expected) CHECK_MESSAGE(flags.contains(flag), flag, " is not in the help");
}

TEST_CASE("checkpoints and pieces record the options that say they matter, and no others") {
    const std::set<std::string> unrecorded{"INPUT", "--params", "--salvage", "--ocio-config"};
    const std::set<std::string> only_in_pieces{"--warmup", "--protect"};
    const auto program = compile({.styles = {"shadow-move"}});
    RunRequest plain;
    plain.program.styles = {"shadow-move"};
    plain.job.source.gbuffer.scene.file = "scene.glb";
    for (const OptionGroup& group : run_options()) {
        for (const RunOption& option : group.options) {
            CAPTURE(option.names);
            RunRequest changed = plain;
            change(option, changed);
            const bool is_recorded = !unrecorded.contains(option.flag());
            const auto difference =
                first_difference(recorded_options(plain, Effect::pixels), recorded_options(changed, Effect::pixels));
            CHECK(difference.has_value() ==
                  (option.effect == Effect::pixels && is_recorded && !only_in_pieces.contains(option.flag())));
            // A job learns the options that are compiled in from its program.
            const Job& job = changed.job;
            const bool piece_differs =
                piece_settings_hash(job, *program, job.size) != piece_settings_hash(plain.job, *program, {});
            const bool is_compiled_in =
                difference &&
                !first_difference(recorded_options(plain, Effect::pixels),
                                  recorded_options({.job = job, .program = plain.program}, Effect::pixels));
            CHECK((piece_differs || is_compiled_in) == (option.effect != Effect::none && is_recorded));
            // Nothing else of a request reaches a running job.
            CHECK(recorded_options({.job = job, .program = changed.program}, Effect::pixels) ==
                  recorded_options(changed, Effect::pixels));
        }
    }
}

TEST_CASE("a new option leaves records as they were until it is set, and then differs from either side") {
    OptionTable table = run_options();
    table.push_back(
        {.options = {{.names = "--new-flag", .access = flag(DAUB_FIELD(job.time_passes))},
                     {.names = "--new-file", .access = text(DAUB_FIELD(job.hashes_path)), .names_files = true},
                     {.names = "--new-tuning", .effect = Effect::encoding, .access = text(DAUB_FIELD(job.output))}}});
    RunRequest request;
    const PixelSettings before = recorded_options(request, Effect::pixels);
    CHECK(recorded_options(request, Effect::pixels, table) == before);
    CHECK(recorded_options(request, Effect::encoding, table).empty());

    request.job.time_passes = true;
    const PixelSettings set = recorded_options(request, Effect::pixels, table);
    CHECK(first_difference(before, set) == "--new-flag (default), not on");
    CHECK(first_difference(set, before) == "--new-flag on, not (default)");
    CHECK(first_difference(set, set) == std::nullopt);

    request.job.hashes_path = "/here/mask.png";
    request.job.output = "film";
    const PixelSettings all = recorded_options(request, Effect::pixels, table);
    CHECK(PixelSettings(all.end() - 2, all.end()) == PixelSettings{{"--new-file", "mask.png"}, {"--new-flag", "on"}});
    CHECK(recorded_options(request, Effect::encoding, table) == PixelSettings{{"--new-tuning", "film"}});
    CHECK(reported_options(request, table).back().first == "new_tuning");
}

TEST_CASE_FIXTURE(Terminal, "pieces have the hashes of settings that 0.1.0 gives them") {
    const auto hash = [&](const std::string& options) {
        return succeeds("daub run $CLIP --size 64x --frames 1-2 -o o.mp4 --overwrite " + options +
                        " && ffprobe -v error -show_entries format_tags=keywords -of csv o.mp4 | cut -d' ' -f6");
    };
    CHECK(hash("-s none") == "1767346242142868974\n");
    CHECK(hash(R"(-s bloom -s shadow-move --seed 7 --quality mid --fps 29.97 --cuts 5,9 --matte $STILL \
        --matte key:green --missing hold --up z --crf 20.5 --preset veryfast --codec h264 --pix-fmt yuv444p \
        --bit-depth 8 --encoder-option g=5 --encoder-option bf=0 --warmup 1 --protect 0,0,8,8 --protect $STILL)") ==
          "10831552410246563331\n");
    CHECK(hash(R"(-s oil-paint --set brush=2 --set follow=1 --set brush=1 --cuts none --input-matrix bt601 \
        --input-range full --input-transfer display --input-primaries p3 --input-fields top --input-rotation 180 \
        --input-peak 400 --pass motion=flow --gbuffer blender)") == "8246054952498962599\n");
}

TEST_CASE_FIXTURE(Terminal, "--check-kernels changes no pixel, and a farm passes it on") {
    succeeds(R"(set -e; go() { daub run $CLIP -s bloom --size 64x36 --frames 0-1 --device cpu -o null --hashes - "$@"; }
        go > plain; go --check-kernels | cmp - plain
        daub farm --dir plan -- run $CLIP -s bloom -o o.mp4 --check-kernels; grep -q -e --check-kernels plan/task.sh)");
    fails("daub farm --dir other -- run $CLIP -s bloom -o o.mp4 --max-diff 1", 2, "cannot be used in a farm");
}

}  // namespace
}  // namespace daub::test
