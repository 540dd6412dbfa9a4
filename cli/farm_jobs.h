#pragma once

#include <filesystem>

#include "job/farm/plan.h"

namespace daub::cli {

/// A job of a `daub farm` command that has been checked and split. Nothing of it has been written yet.
struct CheckedJob {
    std::string name;             ///< empty unless it comes from a job file
    std::filesystem::path start;  ///< the folder that its paths start in
    std::string subfolder;        ///< of its own files, from the plan's folder; a plain word of Bash
    FarmJob farm;
    std::shared_ptr<const Program> program;
    FarmPlan plan;
};

/// The one job that the words after `--` stand for, or those of the job file that they name. Each is like `model`.
/// Throws the error of every job that cannot run, as one.
std::vector<CheckedJob> check_farm_jobs(std::vector<std::string> words, const FarmJob& model);

}  // namespace daub::cli
