#pragma once

#include <string>
#include <vector>

#include "job/farm/plan.h"

namespace daub::cli {

/// One job of a submission, whose files have been written.
struct PlannedJob {
    std::string name;    ///< empty unless it comes from a job file
    std::string folder;  ///< of its `task.sh`, from the submission's own
    std::string script;  ///< the text of that
    FarmPlan plan;
};

/// A script that submits each job's steps as Slurm job arrays.
std::string slurm_submission(const std::vector<PlannedJob>& jobs);

/// An Open Job Description template, with the scripts inside it.
std::string openjd_template(const std::vector<PlannedJob>& jobs);

}  // namespace daub::cli
