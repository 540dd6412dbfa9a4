#include <algorithm>
#include <memory>
#include <mutex>

#include "cli/console.h"
#include "cli/golden_run.h"
#include "cli/gpu_crew.h"
#include "cli/job_check.h"
#include "cli/progress_bar.h"
#include "cli/report.h"
#include "cli/signals.h"
#include "cli/watch.h"

namespace daub::cli {
namespace {

bool shows_progress(const RunSettings& settings) {
    if (settings.progress != ProgressStyle::automatic) return settings.progress == ProgressStyle::bar;
    return terminal_columns() > 0 && settings.job.hashes_path != "-";
}

std::string result_text(const JobResult& result) {
    if (result.frames == 0) return "exists already; skipped";
    return fmt::format("{} frame{} of {}x{} in {:.1f} s ({:.1f} fps){}", result.frames, result.frames == 1 ? "" : "s",
                       result.size.width, result.size.height, result.seconds,
                       static_cast<double>(result.frames) / result.seconds,
                       result.kept_frames > 0 ? fmt::format("; {} kept", result.kept_frames) : "");
}

/// Renders jobs, several at a time if need be, and says how they are going. The bar shows one of them.
class Renders {
public:
    Renders(const JobControl& control, ProgressStyle style, std::size_t count, bool output_is_free)
        : control_(control), count_(count), lines_(style, count, output_is_free) {}

    RunOutcome render(const PlannedRun& run, Job job, const std::shared_ptr<Device>& device, std::size_t number) {
        const bool with_bar = shows_progress(run.settings);
        JobControl control = control_;
        if (job.hashes_path == "-") {
            job.hashes_path.clear();
            control.hashed = write_out;
        }
        std::optional<ProgressBar> bar(std::in_place);
        control.progress = [&](const Progress& progress) {
            const std::scoped_lock lock(mutex_);
            if (!with_bar) return lines_.update(number, progress);
            if (!in_bar_) in_bar_ = number;
            if (in_bar_ == number) bar->update(progress);
        };
        JobOutcome outcome = attempt_job(job, run.program, device, control);
        bar.reset();

        const std::scoped_lock lock(mutex_);
        if (in_bar_ == number) in_bar_.reset();
        lines_.finish(number, !outcome.error);
        const std::string count = count_ > 1 ? fmt::format("[{}/{}] ", number + 1, count_) : "";
        if (outcome.result && with_bar) tell(count + job.output + ": " + result_text(*outcome.result));
        // Said at once as well as in the summary, which may be hours away.
        if (outcome.error && !count.empty()) tell(count + run.placed(outcome.error->what()));
        return {&run, std::move(outcome)};
    }

private:
    const JobControl& control_;
    std::size_t count_;
    std::optional<std::size_t> in_bar_;
    ProgressLines lines_;
    std::mutex mutex_;
};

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
