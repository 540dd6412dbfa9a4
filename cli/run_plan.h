#pragma once

#include "cli/run_settings.h"
#include "job/batch.h"

namespace daub::cli {

/// A command line, or one job of a job file, compiled and with its inputs listed.
struct PlannedRun {
    std::string name;   ///< of a job; empty for a plain command line
    std::string place;  ///< what a job's errors start with
    RunSettings settings;
    std::shared_ptr<const Program> program;
    Batch batch;
    std::shared_ptr<Device> device;

    [[nodiscard]] bool has_goldens() const { return !settings.golden_folder.empty(); }
    [[nodiscard]] bool writes() const { return !has_goldens() || settings.job.output != "null"; }
    /// A message, with the job that it is about.
    [[nodiscard]] std::string placed(const std::string& message) const {
        return place.empty() ? message : place + ": " + message;
    }
};

/// Fills in what follows from the options, and refuses those that do not go together.
void complete_settings(RunSettings& settings);

/// Compiles the styles and lists the inputs of completed settings. Writes nothing.
void plan_run(PlannedRun& run, const Notify& warn);

std::shared_ptr<Device> take_device(DeviceOptions options, const Notify& notify);

/// How many of the files to be written are `-`.
std::ptrdiff_t users_of_standard_output(const RunSettings& settings);

}  // namespace daub::cli
