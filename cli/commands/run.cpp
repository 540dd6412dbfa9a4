#include <algorithm>
#include <memory>

#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/report.h"
#include "cli/run_settings.h"
#include "cli/signals.h"
#include "job/batch.h"

namespace daub::cli {
namespace {

void refuse_shared_standard_output(const RunSettings& settings) {
    std::vector<std::string> paths = settings.job.dump_paths;
    paths.insert(paths.end(), {settings.job.output, settings.job.hashes_path, settings.report_path});
    if (std::ranges::count(paths, "-") > 1) {
        fail(Fault::usage, "standard output can take only one of -o, --hashes, --dump and --report; name a file");
    }
}

bool shows_progress(const RunSettings& settings) {
    if (settings.progress != ProgressStyle::automatic) return settings.progress == ProgressStyle::bar;
    return terminal_columns() > 0 && settings.job.hashes_path != "-";
}

std::shared_ptr<Device> take_device(DeviceOptions options, const Notify& notify) {
    options.notify = notify;
    auto device = open_device(options);
    const DeviceInfo info = describe(*device);
    if (options.name == "auto") tell(fmt::format("using {} ({})", info.name, info.description));
    return device;
}

JobOutcome attempt(Job job, const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                   JobControl control, bool with_bar) {
    if (job.hashes_path == "-") {
        job.hashes_path.clear();
        control.hashed = write_out;
    }
    ProgressBar bar;
    if (with_bar) control.progress = [&bar](const Progress& progress) { bar.update(progress); };
    return attempt_job(job, program, device, control);
}

std::string result_text(const JobResult& result) {
    if (result.frames == 0) return "exists already; skipped";
    return fmt::format("{} frame{} of {}x{} in {:.1f} s ({:.1f} fps){}", result.frames, result.frames == 1 ? "" : "s",
                       result.size.width, result.size.height, result.seconds,
                       static_cast<double>(result.frames) / result.seconds,
                       result.kept_frames > 0 ? fmt::format("; {} kept", result.kept_frames) : "");
}

/// One error for all that failed, with the fault of the first.
std::optional<Error> sum_up_failures(const std::vector<JobOutcome>& outcomes) {
    if (outcomes.size() == 1) return outcomes.front().error;
    std::vector<Fault> faults;
    std::string list;
    for (const JobOutcome& outcome : outcomes) {
        if (!outcome.error) continue;
        faults.push_back(outcome.error->fault());
        const std::string message = outcome.error->what();
        list += "\n  " + (message.starts_with(outcome.input) ? message : outcome.input + ": " + message);
    }
    if (faults.empty()) return std::nullopt;
    return Error(faults.front(), fmt::format("{} of {} inputs failed:{}", faults.size(), outcomes.size(), list));
}

void run(RunSettings& settings) {
    JobControl control{.notify = tell};
    stop_on_signals(control);
    refuse_shared_standard_output(settings);
    const bool reports = !settings.report_path.empty();
    Job& model = settings.job;
    model.source.threads = model.sink.threads =
        settings.device.threads > 0 ? settings.device.threads : available_threads();
    model.time_passes = reports;
    const auto warnings = std::make_shared<std::vector<std::string>>();
    const Notify warn = [warnings](const std::string& message) {
        warnings->push_back(message);
        tell(message);
    };

    const auto program = compile(settings.program);
    const Batch batch = plan_batch(settings.inputs, model, settings.format, warn);
    const auto device = take_device(settings.device, warn);
    prepare_batch(batch, *program, {settings.report_path});
    if (reports) check_report_path(settings, control);

    const bool with_bar = shows_progress(settings);
    std::vector<JobOutcome> outcomes;
    for (const Job& job : batch.jobs) {
        const JobOutcome& outcome = outcomes.emplace_back(attempt(job, program, device, control, with_bar));
        const std::string place =
            batch.jobs.size() > 1 ? fmt::format("[{}/{}] ", outcomes.size(), batch.jobs.size()) : "";
        if (outcome.result && with_bar) tell(place + job.output + ": " + result_text(*outcome.result));
        // Said at once as well as in the summary, which may be hours away.
        if (outcome.error && !place.empty()) tell(place + outcome.error->what());
    }
    const std::optional<Error> failure = sum_up_failures(outcomes);
    try {
        if (reports) write_report(settings, control, describe(*device), *warnings, outcomes);
    } catch (const Error& error) {
        if (!failure) throw;
        tell(error.what());
    }
    if (failure) throw Error(*failure);
}

}  // namespace

Command run_command() {
    const auto settings = std::make_shared<RunSettings>();
    return {.name = "run",
            .summary = "Stylize videos, images and frame sequences",
            .groups = run_arguments(*settings),
            .examples = {"daub run gameplay.mp4 -s oil-paint -o painted.mp4",
                         "daub run gameplay.mp4 -s bloom -s old-film --frames 120 -o still.png",
                         "daub run shot.%04d.exr -s look.chain --set glow=2 -o out.%04d.png",
                         "daub run captures -s watercolor -o painted --skip-existing",
                         "daub run gameplay.mp4 -s noir -o null --hashes noir.txt"},
            .run = [settings] { run(*settings); }};
}

}  // namespace daub::cli
