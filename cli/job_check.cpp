#include "cli/job_check.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <ranges>
#include <set>

#include "cli/golden_run.h"
#include "cli/job_problems.h"
#include "cli/new_folders.h"
#include "cli/report.h"
#include "job/path_clash.h"
#include "job/program_traits.h"

namespace daub::cli {
namespace {

namespace fs = std::filesystem;

void take_words(const std::vector<std::string>& words, RunSettings& settings) {
    const std::vector<ArgumentGroup> groups = run_arguments(settings);
    for (const GivenOption& given : split_options(words, shapes_of(groups))) {
        for (const ArgumentGroup& group : groups) {
            for (const Argument& argument : group.arguments) {
                if (argument.names == (given.flag.empty() ? "INPUT" : given.shape.names))
                    deliver(argument, given.value);
            }
        }
    }
    if (std::ranges::count(settings.inputs, "-") > 0)
        fail(Fault::usage, "standard input cannot be checked before the jobs start; name a file");
    if (settings.job.output.empty() && settings.golden_folder.empty() && !settings.job.tracks_only)
        fail(Fault::usage, R"(has no output; add "output", or check it with --golden FOLDER)");
}

/// Jobs that ask for the same device share it.
class Devices {
public:
    std::shared_ptr<Device> take(const DeviceOptions& options, const Notify& notify) {
        auto& device =
            opened_[{options.name, options.threads, options.instruction_set, options.fuse, options.check_kernels}];
        if (!device) device = take_device(options, notify);
        return device;
    }

private:
    std::map<std::tuple<std::string, int, std::string, bool, bool>, std::shared_ptr<Device>> opened_;
};

std::optional<Error> clash_among(const std::vector<const PlannedRun*>& runs, const std::string& job_file) {
    std::vector<Job> jobs;
    std::vector<std::string> read{job_file};
    // Jobs that name the same report of the same kind share it.
    std::set<std::pair<std::size_t, fs::path>> reports;
    for (const PlannedRun* run : runs) {
        jobs.insert(jobs.end(), run->batch.jobs.begin(), run->batch.jobs.end());
        std::ranges::move(style_files(*run->program), std::back_inserter(read));
        std::ranges::copy(run->settings.verdicts.rules_paths, std::back_inserter(read));
        std::vector<std::string> paths = run->settings.verdicts.report_paths();
        paths.push_back(run->settings.report_path);
        for (std::size_t kind = 0; kind < paths.size(); ++kind) reports.emplace(kind, report_key(paths[kind]));
    }
    std::vector<std::string> written;
    written.reserve(reports.size());
    for (const auto& [kind, path] : reports) written.push_back(path.string());
    try {
        refuse_path_clashes(jobs, read, written);
        return std::nullopt;
    } catch (const Error& error) {
        return error;
    }
}

/// The error names the one or two jobs that clash, which are found by bisection.
void refuse_clashes(const std::vector<const PlannedRun*>& all, const std::string& job_file) {
    const auto clash = [&](std::ptrdiff_t count, const PlannedRun* with) {
        std::vector<const PlannedRun*> runs(all.begin(), all.begin() + count);
        if (with != nullptr) runs.push_back(with);
        return clash_among(runs, job_file);
    };
    const auto fewest = [&](std::ptrdiff_t most, const PlannedRun* with) {
        const auto counts = std::views::iota(0, static_cast<int>(most) + 1);
        return std::min<std::ptrdiff_t>(
            std::ranges::partition_point(counts, [&](int count) { return !clash(count, with); }) - counts.begin(),
            most);
    };
    const std::optional<Error> any = clash(std::ssize(all), nullptr);
    if (!any) return;
    const std::ptrdiff_t later = fewest(std::ssize(all), nullptr) - 1;
    const std::ptrdiff_t earlier = fewest(later, all[later]) - 1;
    const Error error = clash(earlier + 1, all[later]).value_or(*any);
    fail(error.fault(), "{}{}: {}", all[later]->place,
         earlier < 0 ? "" : fmt::format(" and job '{}'", all[earlier]->name), error.what());
}

void refuse_mixed_output(const std::vector<PlannedRun>& runs) {
    const PlannedRun* taker = nullptr;
    const auto prints_verdicts = std::ranges::any_of(runs, &PlannedRun::has_goldens);
    for (const PlannedRun& run : runs) {
        const auto users = users_of_standard_output(run.settings);
        if (users == 0) continue;
        const bool shares_report =
            taker != nullptr && taker->settings.report_path == "-" && run.settings.report_path == "-";
        if (prints_verdicts || (taker != nullptr && !shares_report))
            fail(Fault::usage, "{}: another job writes to standard output too; name a file", run.place);
        taker = &run;
    }
}

}  // namespace

std::vector<PlannedRun> plan_jobs(const std::vector<ListedJob>& jobs, const JobControl& control, const Notify& warn) {
    std::error_code problem;
    fs::current_path(jobs.front().folder, problem);
    if (problem)
        fail(Fault::input, "{}: cannot be entered: {}; check the path", jobs.front().folder, problem.message());

    JobProblems problems;
    Devices devices;
    std::vector<PlannedRun> runs;
    for (const ListedJob& job : jobs) {
        PlannedRun run{.name = job.name, .place = job.place};
        problems.check(run.place, [&] {
            take_words(job.words, run.settings);
            complete_settings(run.settings);
            plan_run(run, [&](const std::string& message) { warn(run.placed(message)); });
            run.device = devices.take(run.settings.device, warn);
            runs.push_back(run);
        });
    }
    if (problems.count() == 0) {
        std::vector<const PlannedRun*> all(runs.size());
        std::ranges::transform(runs, all.begin(), [](const PlannedRun& run) { return &run; });
        refuse_mixed_output(runs);
        refuse_clashes(all, jobs.front().file);
        refuse_shared_goldens(runs);
    }

    NewFolders folders;
    for (const PlannedRun& run : runs) {
        for (std::size_t i = 0; i < run.batch.jobs.size(); ++i) {
            const Job& job = run.batch.jobs[i];
            folders.make_for(job);
            problems.check(run.place, [&] {
                if (run.writes()) rehearse_job(job, run.program, run.device, control);
                if (run.has_goldens()) rehearse_job(goldens_of(run, i)->rendering(), run.program, run.device, control);
            });
        }
        if (!run.settings.report_path.empty())
            problems.check(run.place, [&] { check_report_path(run.settings, control); });
    }
    problems.throw_if_any();
    folders.keep();
    return runs;
}

}  // namespace daub::cli
