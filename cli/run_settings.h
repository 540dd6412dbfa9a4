#pragma once

#include "cli/arguments.h"
#include "job/job.h"

namespace daub::cli {

enum class ProgressStyle { automatic, bar, none };

/// What the command line of `daub run` asks for.
struct RunSettings {
    std::vector<std::string> inputs;
    Job job;  ///< the model for each input's job
    std::string format;
    std::string report_path;
    ProgramOptions program;
    DeviceOptions device;
    ProgressStyle progress = ProgressStyle::automatic;
};

std::vector<ArgumentGroup> run_arguments(RunSettings& settings);

}  // namespace daub::cli
