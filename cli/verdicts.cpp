#include "cli/verdicts.h"

#include <algorithm>
#include <map>
#include <set>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/verdict_json.h"
#include "core/suggest.h"
#include "io/file_bytes.h"
#include "io/file_types.h"
#include "io/output_file.h"
#include "job/options/values.h"
#include "tools/compare/html_report.h"
#include "tools/compare/markup.h"
#include "tools/compare/rules.h"

namespace daub::cli {

namespace {

void write_reports(const std::vector<VerdictGroup>& groups, std::string VerdictSettings::* path,
                   std::string (*text)(const std::vector<ClipVerdict>&)) {
    std::map<std::filesystem::path, VerdictGroup> reports;
    for (const VerdictGroup& group : groups) {
        if ((group.settings->*path).empty()) continue;
        VerdictGroup& report = reports[report_key(group.settings->*path)];
        report.settings = group.settings;
        report.clips.insert(report.clips.end(), group.clips.begin(), group.clips.end());
    }
    for (const auto& [key, report] : reports) {
        write_file_bytes(report.settings->*path, text(report.clips), report.settings->options.overwrite);
    }
}

/// A glob that fits nothing is usually misspelt.
void tell_of_idle_globs(const std::vector<VerdictGroup>& groups) {
    std::map<std::string, bool> is_used;
    for (const VerdictGroup& group : groups) {
        const auto note = [&](const std::string& place, const std::string& glob) {
            bool& used = is_used[fmt::format("{}: '{}'", place, glob)];
            used = used || std::ranges::any_of(
                               group.clips, [&](const ClipVerdict& clip) { return matches_any(glob, clip.names()); });
        };
        for (const CompareRule& rule : group.settings->options.rules) note(rule.place, rule.glob);
        for (const std::string& glob : group.settings->options.accept) note("--accept", glob);
    }
    for (const auto& [glob, used] : is_used) {
        if (!used) tell(glob + " matches no test, so it has no effect");
    }
}

Argument tolerance_argument(const ToleranceOption& option, CompareOptions& options) {
    return {.names = option.shape.names,
            .value = option.shape.value,
            .help = option.help,
            .take = [&option, &options](const std::string& value) { option.read(value, "")(options); },
            .repeats = option.shape.repeats};
}

}  // namespace

bool VerdictSettings::any() const {
    return options.thresholds.any() || options.ignored.any() || options.each_file || !options.accept.empty() ||
           !options.heat_maps.empty() || !rules_paths.empty() ||
           !std::ranges::all_of(report_paths(), &std::string::empty);
}

std::filesystem::path report_key(const std::string& path) {
    return path.empty() || path == "-" ? std::filesystem::path(path)
                                       : std::filesystem::absolute(path).lexically_normal();
}

std::vector<Argument> verdict_arguments(VerdictSettings& settings, const std::string& json_name) {
    std::vector<Argument> arguments;
    for (const ToleranceOption& option : tolerance_options())
        arguments.push_back(tolerance_argument(option, settings.options));
    const auto take_rules = [&settings](const std::string& path) {
        std::ranges::move(read_rules(not_empty(path)), std::back_inserter(settings.options.rules));
        settings.rules_paths.push_back(path);
    };
    arguments.insert(
        arguments.end(),
        {{.names = "--rules",
          .value = "FILE.json",
          .help = "Thresholds and ignored areas for the tests whose names match; may repeat",
          .take = take_rules,
          .repeats = true},
         {"--each-file", "", "Take numbered images as separate tests, and not as a sequence",
          into(settings.options.each_file)},
         {.names = "--accept",
          .value = "GLOB",
          .help = "Replace the goldens of the failures whose names match, such as 'ui/**', and list them; may repeat",
          .take = into(settings.options.accept),
          .repeats = true},
         {"--heat-maps", "FOLDER", "Write a picture of the error for each frame that differs",
          into(settings.options.heat_maps)},
         {json_name, "FILE.json", "Write every frame's figures", into(settings.json_path)},
         {"--junit", "FILE.xml", "Write a JUnit report", into(settings.junit_path)},
         {"--html", "FILE.html", "Write a page with a slider between the worst frames", into(settings.html_path)}});
    return arguments;
}

void prepare_verdicts(VerdictSettings& settings, int threads, bool overwrite) {
    CompareOptions& options = settings.options;
    options.threads = threads;
    options.overwrite = overwrite;
    options.measures_all = settings.json || !settings.json_path.empty();
    options.keeps_pictures = !settings.html_path.empty();
    std::set<std::filesystem::path> taken;
    for (const std::string& path : settings.report_paths()) {
        if (path.empty()) continue;
        if (path == "-" || has_image_extension(path) || has_video_extension(path))
            fail(Fault::usage, "{}: is no name for a report; end it in .json, .xml or .html", path);
        if (!taken.insert(report_key(path)).second)
            fail(Fault::usage, "{}: would be written twice; give each report its own name", path);
        for (const std::string& rules : settings.rules_paths) {
            if (std::error_code ignored; std::filesystem::equivalent(path, rules, ignored))
                fail(Fault::usage, "{}: is also an input; write to another name", path);
        }
        if (!is_stream(path)) const OutputFile trial(path, overwrite);
    }
}

void deliver_verdicts(const std::vector<VerdictGroup>& groups) {
    write_reports(groups, &VerdictSettings::json_path, json_report);
    write_reports(groups, &VerdictSettings::junit_path, junit_report);
    write_reports(groups, &VerdictSettings::html_path, html_report);
    std::size_t count = 0;
    std::size_t failed = 0;
    for (const VerdictGroup& group : groups) {
        if (group.settings->json) write_out(json_report(group.clips));
        for (const ClipVerdict& clip : group.clips) {
            ++count;
            failed += clip.passes() ? 0 : 1;
            if (!group.settings->json)
                print("{} {}: {}\n", clip.passes() ? "ok  " : "FAIL", clip.name, join(clip.describe(), "\n     "));
        }
    }
    tell_of_idle_globs(groups);
    if (failed > 0) fail(Fault::difference, "{} of {} comparison{} failed", failed, count, count == 1 ? "" : "s");
}

}  // namespace daub::cli
