#include <filesystem>
#include <memory>

#include "cli/accept_command.h"
#include "cli/arguments.h"
#include "cli/verdicts.h"
#include "io/input.h"
#include "job/options/values.h"

namespace daub::cli {

namespace {

struct Settings {
    std::string first;
    std::string second;
    VerdictSettings verdicts;
    int threads = 0;
    bool overwrite = false;
    std::vector<std::string> words;
};

void run(Settings& settings, const std::vector<OptionShape>& known) {
    for (const std::string& report : settings.verdicts.report_paths()) {
        std::error_code ignored;
        if (std::filesystem::equivalent(report, settings.first, ignored) ||
            std::filesystem::equivalent(report, settings.second, ignored))
            fail(Fault::usage, "{}: is also an input; write to another name", report);
    }
    prepare_verdicts(settings.verdicts, threads_or_all(settings.threads), settings.overwrite);
    std::vector<VerdictGroup> groups{{.settings = &settings.verdicts}};
    groups.front().clips = compare(settings.first, settings.second, settings.verdicts.options);
    const AcceptCommand command("compare", settings.words, known);
    for (ClipVerdict& clip : groups.front().clips) {
        if (!clip.passes() && !resolve_input(clip.second)->problem) clip.accept_command = command.for_test(clip);
    }
    deliver_verdicts(groups);
}

}  // namespace

Command compare_command() {
    const auto settings = std::make_shared<Settings>();
    Command command{
        .name = "compare",
        .summary = "Check that two images, sequences, videos, hash lists or folders match",
        .groups = {{"Options",
                    {{.names = "A", .help = "The reference", .take = into(settings->first), .required = true},
                     {.names = "B",
                      .help = "What is checked against the reference",
                      .take = into(settings->second),
                      .required = true},
                     {"--frames", "RANGE", "Compare only these frames of the two sides",
                      [settings](const auto& text) { settings->verdicts.options.frames = FrameRange::parse(text); }},
                     {"--threads", "N", "CPU threads (default: as many as the job was given CPUs)",
                      [settings](const auto& text) {
                          settings->threads = static_cast<int>(parse_integer(text, 0, 1024));
                      }},
                     {"--overwrite", "", "Replace reports and heat maps that exist", into(settings->overwrite)},
                     json_argument(settings->verdicts.json)}},
                   {"Thresholds (with none, frames must be equal) and reports",
                    verdict_arguments(settings->verdicts, "--report")}},
        .examples = {"daub compare golden.png result.png",
                     "daub compare goldens results --max-flip 0.01 --html report.html --junit report.xml",
                     "daub compare goldens results --each-file --ignore 0,0,200,40 --ignore-antialiasing",
                     "daub compare goldens results --each-file --rules rules.json --accept 'ui/**'",
                     "daub compare cpu.hashes gpu.hashes"},
        .take_words = [settings](std::vector<std::string> words) { settings->words = std::move(words); }};
    command.run = [settings, known = shapes_of(command.groups)] { run(*settings, known); };
    return command;
}

}  // namespace daub::cli
