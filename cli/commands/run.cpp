#include <algorithm>
#include <memory>

#include "cli/console.h"
#include "cli/golden_run.h"
#include "cli/gpu_crew.h"
#include "cli/job_check.h"
#include "cli/renders.h"
#include "cli/report.h"
#include "cli/signals.h"
#include "cli/watch.h"

namespace daub::cli {
namespace {

/// One error for all that failed, with the fault of the first.
std::optional<Error> sum_up_failures(const std::vector<RunOutcome>& outcomes) {
    std::vector<Error> errors;
    std::string list;
    for (const auto& [run, outcome] : outcomes) {
        if (!outcome.error) continue;
        const std::string message = outcome.error->what();
        errors.emplace_back(outcome.error->fault(), run->placed(message));
        list += "\n  " + run->placed(message.starts_with(outcome.input) ? message : outcome.input + ": " + message);
    }
    if (errors.empty()) return std::nullopt;
    if (outcomes.size() == 1) return errors.front();
    return Error(errors.front().fault(),
                 fmt::format("{} of {} inputs failed:{}", errors.size(), outcomes.size(), list));
}

/// Whatever fails, the rest goes on.
void carry_out(const std::vector<PlannedRun>& runs, const std::vector<std::string>& words, const JobControl& control,
               const std::vector<std::string>& warnings) {
    std::size_t count = 0;
    bool output_is_free = true;
    std::vector<Task> tasks;
    for (const PlannedRun& run : runs) {
        count += run.batch.jobs.size() * (run.writes() && run.has_goldens() ? 2 : 1);
        output_is_free = output_is_free && users_of_standard_output(run.settings) == 0;
        for (const Job& job : run.batch.jobs) {
            if (run.writes()) tasks.push_back({&run, &job});
        }
    }
    Renders renders(control, runs.front().settings.progress, count, output_is_free);
    std::vector<RunOutcome> outcomes(tasks.size());
    const bool in_order = std::ranges::any_of(runs, [](const PlannedRun& run) {
        return users_of_standard_output(run.settings) > (run.settings.report_path == "-" ? 1 : 0);
    });
    share_out(tasks, in_order, [&](std::size_t task, const std::shared_ptr<Device>& device) {
        outcomes[task] = renders.render(*tasks[task].run, *tasks[task].job, device, task);
    });
    const Render render = [&](const PlannedRun& run, const Job& job) -> const JobOutcome& {
        return outcomes.emplace_back(renders.render(run, job, run.device, outcomes.size())).outcome;
    };
    std::optional<Error> difference;
    try {
        run_goldens(runs, words, render);
    } catch (const Error& error) {
        difference = error;
    }
    const std::optional<Error> failure = sum_up_failures(outcomes);
    try {
        write_reports(runs, control, warnings, outcomes);
    } catch (const Error& error) {
        if (!failure) throw;
        tell(error.what());
    }
    if (failure) throw Error(*failure);
    if (difference) throw Error(*difference);
}

void run(RunSettings& settings, const std::vector<std::string>& words) {
    JobControl control{.notify = tell};
    stop_on_signals(control);
    const auto warnings = std::make_shared<std::vector<std::string>>();
    const Notify warn = [warnings](const std::string& message) {
        warnings->push_back(message);
        tell(message);
    };
    if (const std::vector<ListedJob> jobs = list_jobs(words); !jobs.empty())
        return carry_out(plan_jobs(jobs, control, warn), words, control, *warnings);

    complete_settings(settings);
    if (settings.watch) return watch(settings, take_device(settings.device, warn), control);
    std::vector<PlannedRun> runs{{.settings = settings}};
    PlannedRun& only = runs.front();
    plan_run(only, warn);
    only.device = take_device(settings.device, warn);
    refuse_shared_goldens(runs);
    prepare_batch(only.batch, *only.program, {settings.report_path});
    if (!settings.report_path.empty()) check_report_path(settings, control);
    carry_out(runs, words, control, *warnings);
}

}  // namespace

Command run_command() {
    const auto settings = std::make_shared<RunSettings>();
    const auto words = std::make_shared<std::vector<std::string>>();
    return {.name = "run",
            .summary = "Stylize videos, images and frame sequences",
            .groups = run_arguments(*settings),
            .examples = {"daub run gameplay.mp4 -s oil-paint -o painted.mp4",
                         "daub run gameplay.mp4 -s bloom -s old-film --frames 120 -o still.png",
                         "daub run shot.%04d.exr -s look.chain --set glow=2 -o out.%04d.png",
                         "daub run captures -s watercolor -o painted --skip-existing",
                         "daub run gameplay.mp4 -s noir -o null --hashes noir.txt",
                         "daub run --jobs shots.json --select 'boss-*'",
                         "daub run screenshots --recursive --each-file -s none --golden goldens --html report.html"},
            .run = [settings, words] { run(*settings, *words); },
            .take_words = [words](std::vector<std::string> typed) { *words = std::move(typed); }};
}

}  // namespace daub::cli
