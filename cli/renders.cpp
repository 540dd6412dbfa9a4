#include "cli/renders.h"

#include "cli/console.h"
#include "cli/progress_bar.h"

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

}  // namespace

RunOutcome Renders::render(const PlannedRun& run, Job job, const std::shared_ptr<Device>& device, std::size_t number) {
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

}  // namespace daub::cli
