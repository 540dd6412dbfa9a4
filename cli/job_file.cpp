#include "cli/job_file.h"

#include <algorithm>
#include <filesystem>

#include "cli/console.h"
#include "cli/run_settings.h"
#include "core/glob.h"
#include "core/suggest.h"
#include "io/gbuffer/matte_reader.h"
#include "io/input.h"
#include "job/job_list.h"

namespace daub::cli {
namespace {

namespace fs = std::filesystem;

bool has_flag(const std::vector<GivenOption>& options, std::string_view flag) {
    return std::ranges::find(options, flag, &GivenOption::flag) != options.end();
}

/// Removes the uses of an option, and returns their values.
std::vector<std::string> extract(std::vector<GivenOption>& options, std::string_view flag) {
    std::vector<std::string> values;
    for (const GivenOption& option : options) {
        if (option.flag == flag) values.push_back(option.value);
    }
    std::erase_if(options, [&](const GivenOption& option) { return option.flag == flag; });
    return values;
}

bool exists_here(const std::string& path) {
    std::error_code ignored;
    return fs::exists(path, ignored) || !resolve_input(path)->files.empty();
}

/// Where the path in an option's value starts, if it has one. Some options take either a path or a name or number.
std::optional<std::size_t> start_of_path(const GivenOption& option) {
    const std::string& form = option.shape.value;
    const std::string& value = option.value;
    if (option.flag == "--matte") {
        const std::string path = MatteSpec::parse(value).path;
        return path.empty() || !value.ends_with(path) ? std::nullopt : std::optional(value.size() - path.size());
    }
    const std::size_t start = form.find('=') == std::string::npos ? 0 : value.find('=') + 1;
    const std::string path = value.substr(start);
    if (path.empty() || path == "-" || path == "null" || path.starts_with("ocio://")) return std::nullopt;
    const bool is_mask = option.flag == "--protect" || option.flag == "--ignore";
    if (!is_mask && (form.starts_with("FILE") || form == "FOLDER" || form == "OUTPUT" || form.ends_with("=PATH")))
        return start;
    const bool may_be_path = option.flag == "--style" || option.flag == "--gbuffer" || start > 0;
    const bool looks_like_path = is_mask || (may_be_path && path.find_first_of("./") != std::string::npos);
    // `--pass depth=z.exr:Z` names a channel after the file.
    const bool is_path = looks_like_path && (exists_here(path) || exists_here(path.substr(0, path.rfind(':'))));
    return is_path ? std::optional(start) : std::nullopt;
}

/// So that what was typed on the command line means the same in the job file's folder.
void anchor_path(GivenOption& option) {
    if (const auto start = start_of_path(option))
        option.value = option.value.substr(0, *start) + fs::absolute(option.value.substr(*start)).string();
}

void keep_selected(std::vector<JobEntry>& entries, const std::vector<std::string>& globs, const std::string& path) {
    std::vector<std::string> names(entries.size());
    std::ranges::transform(entries, names.begin(), &JobEntry::name);
    for (const std::string& glob : globs) {
        if (std::ranges::none_of(names, [&](const std::string& name) { return matches_glob(glob, name); }))
            fail(Fault::usage, "{}: --select '{}' matches no job; {}", path, glob, suggest(glob, names));
    }
    if (globs.empty()) return;
    std::erase_if(entries, [&](const JobEntry& entry) {
        return std::ranges::none_of(globs, [&](const std::string& glob) { return matches_glob(glob, entry.name); });
    });
}

}  // namespace

std::vector<ListedJob> list_jobs(const std::vector<std::string>& command_line) {
    const auto names_file = [](const std::string& word) { return word == "--jobs" || word.starts_with("--jobs="); };
    if (std::ranges::none_of(command_line, names_file)) return {};
    RunSettings unused;
    const std::vector<OptionShape> known = shapes_of(run_arguments(unused));
    std::vector<GivenOption> typed = split_options(command_line, known);
    const std::vector<std::string> files = extract(typed, "--jobs");
    if (files.empty()) return {};
    if (files.size() > 1) fail(Fault::usage, "--jobs takes one file; run each on its own");
    if (const std::vector<std::string> inputs = extract(typed, ""); !inputs.empty())
        fail(Fault::usage, "{}: with --jobs the inputs are in the job file; add it there, or use --select", inputs[0]);
    if (has_flag(typed, "--watch")) fail(Fault::usage, "--watch takes one input; leave out --jobs");

    const std::string& path = files.front();
    std::vector<JobEntry> entries = read_job_list(path, known);
    keep_selected(entries, extract(typed, "--select"), path);
    // A pipe lies in no folder of the user's.
    const fs::path folder = fs::is_regular_file(path) && !path.starts_with("/dev/")
                                ? fs::canonical(fs::absolute(path).parent_path())
                                : fs::current_path();
    if (folder != fs::current_path()) std::ranges::for_each(typed, anchor_path);

    std::vector<ListedJob> jobs;
    bool drops_outputs = false;
    for (JobEntry& entry : entries) {
        // One file serves to deliver and to test, and a test must not be stopped by a delivery or replace it.
        if (has_flag(typed, "--golden")) {
            drops_outputs = !extract(entry.options, "--output").empty() || drops_outputs;
            extract(entry.options, "--format");
            extract(entry.options, "--skip-existing");
        }
        add_winning(entry.options, typed);
        jobs.push_back({.name = entry.name,
                        .place = fmt::format("{}: job '{}'", path, entry.name),
                        .file = fs::absolute(path).string(),
                        .folder = folder.string(),
                        .words = words_of(entry.options)});
        if (!has_flag(entry.options, "--style"))
            fail(Fault::usage, R"({}: has no style; add "styles" to it or to the defaults)", jobs.back().place);
    }
    if (drops_outputs) tell(path + ": the jobs' own outputs are not written with --golden");
    return jobs;
}

}  // namespace daub::cli
