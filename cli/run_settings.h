#pragma once

#include "cli/arguments.h"
#include "cli/progress_lines.h"
#include "cli/verdicts.h"

namespace daub::cli {

/// What the command line of `daub run` asks for.
struct RunSettings {
    std::vector<std::string> inputs;
    Job job;  ///< the model for each input's job
    std::string format;
    std::string report_path;
    ProgramOptions program;
    DeviceOptions device;
    ProgressStyle progress = ProgressStyle::automatic;
    std::string golden_folder;
    bool update_golden = false;
    bool watch = false;
    VerdictSettings verdicts;
};

std::vector<ArgumentGroup> run_arguments(RunSettings& settings);

}  // namespace daub::cli
