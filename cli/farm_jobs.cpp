#include "cli/farm_jobs.h"

#include <algorithm>

#include "cli/console.h"
#include "cli/job_file.h"
#include "cli/job_problems.h"
#include "cli/new_folders.h"
#include "cli/run_settings.h"
#include "io/edit/time_range.h"
#include "job/matte_use.h"
#include "job/path_clash.h"
#include "job/program_traits.h"

namespace daub::cli {
namespace {

namespace fs = std::filesystem;

/// Reads the words as `run` would, and keeps the options that every task shares, each as one word.
RunSettings read_run_command(const std::vector<std::string>& words, std::vector<std::string>& shared) {
    RunSettings settings;
    std::vector<Command> commands{{.name = "run", .groups = run_arguments(settings)}};
    for (ArgumentGroup& group : commands[0].groups) {
        for (Argument& argument : group.arguments) {
            const std::string name = long_name(argument.names);
            // Only the thresholds and reports of --golden, which belong to `compare`, are not declared.
            const RunOption* option = find_run_option(name);
            const InFarm use = option != nullptr ? option->farm : InFarm::refused;
            if (use == InFarm::planned) continue;
            argument.take = [&shared, name, use, take = argument.take,
                             is_flag = argument.value.empty()](const std::string& value) {
                if (use == InFarm::refused) fail(Fault::usage, "cannot be used in a farm; leave it out");
                take(value);
                shared.push_back(is_flag || value.empty() ? name : fmt::format("{}={}", name, value));
            };
        }
    }
    std::vector<const char*> argv{"daub", "run"};
    for (const std::string& word : words) argv.push_back(word.c_str());
    if (parse_command_line(commands, static_cast<int>(argv.size()), argv.data()) == nullptr)
        fail(Fault::usage, "a run command is needed after --");
    if (settings.inputs.size() != 1 || settings.job.output.empty())
        fail(Fault::usage, "a farm's job takes one input and one -o; list several in a job file, and give --jobs");
    settings.job.input = settings.inputs.front();
    settings.job.source.threads = settings.device.threads;
    note_scene(settings);
    return settings;
}

CheckedJob check(const std::vector<std::string>& words, CheckedJob job, NewFolders* folders = nullptr) {
    const RunSettings run = read_run_command(words, job.farm.arguments);
    if (folders != nullptr) folders->make_for(run.job);
    job.start = fs::current_path();
    job.farm.job = run.job;
    job.farm.job.source = with_times_as_frames(input_of(run.job), run.job.source);
    job.program = compile_telling(run.program, tell);
    if (const auto notice = unread_matte_notice(run.job, *job.program)) tell(*notice);
    job.plan = plan_farm(job.farm, *job.program, tell);
    return job;
}

/// Short and plain enough for a path in Slurm's options and for the name of a step. The number keeps it unique.
std::string subfolder_for(std::string name, std::size_t number) {
    constexpr std::size_t longest = 32;
    name.resize(std::min(name.size(), longest));
    std::ranges::replace_if(name, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '-'; }, '_');
    return fmt::format("jobs/{}-{}", number, name);
}

void refuse_clashes_between(const std::vector<CheckedJob>& jobs) {
    std::vector<Job> all;
    std::vector<std::string> read;
    for (const CheckedJob& job : jobs) {
        all.push_back(job.farm.job);
        std::ranges::move(style_files(*job.program), std::back_inserter(read));
    }
    refuse_path_clashes(all, read, {});
}

}  // namespace

std::vector<CheckedJob> check_farm_jobs(std::vector<std::string> words, const FarmJob& model) {
    if (words.size() > 1 && words[1] == "run" && fs::path(words[0]).filename() == "daub") words.erase(words.begin());
    if (words.front() == "run") words.erase(words.begin());
    const std::vector<ListedJob> listed = list_jobs(words);
    if (listed.empty()) return {check(words, {.subfolder = ".", .farm = model})};

    fs::current_path(listed.front().folder);
    NewFolders folders;
    std::vector<CheckedJob> jobs;
    JobProblems problems;
    for (const ListedJob& entry : listed) {
        CheckedJob job{.name = entry.name, .subfolder = subfolder_for(entry.name, jobs.size() + 1), .farm = model};
        job.farm.folder += "/" + job.subfolder;
        problems.check(entry.place, [&] { jobs.push_back(check(entry.words, std::move(job), &folders)); });
    }
    problems.throw_if_any();
    refuse_clashes_between(jobs);
    folders.keep();
    return jobs;
}

}  // namespace daub::cli
