#pragma once

#include <string>
#include <vector>

#include "engine/chain/program.h"
#include "engine/device/devices.h"
#include "job/job.h"

namespace daub {

enum class ProgressStyle { automatic, bar, none, json, openjd, alfred };
enum class GoldenFormat { automatic, png, exr };

/// What the options of a run ask for. An option that changes pixels keeps its value in `job` or `program`, because
/// only those reach a checkpoint or a piece.
struct RunRequest {
    std::vector<std::string> inputs;
    Job job;  ///< the model for each input's job
    ProgramOptions program;
    DeviceOptions device;
    std::string format;
    std::string report_path;
    ProgressStyle progress = ProgressStyle::automatic;
    std::string golden_folder;
    bool update_golden = false;
    bool watch = false;
    bool recursive = false;
    std::string job_file;
    std::vector<std::string> selected_jobs;  ///< globs
    GoldenFormat golden_format = GoldenFormat::automatic;
};

}  // namespace daub
