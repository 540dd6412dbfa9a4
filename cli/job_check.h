#pragma once

#include "cli/job_file.h"
#include "cli/run_plan.h"

namespace daub::cli {

/// Plans every job and tries its inputs and outputs, so that a mistake in the last is not found hours later. Throws
/// one error for all that cannot run, and leaves nothing behind then. Changes to the job file's folder.
std::vector<PlannedRun> plan_jobs(const std::vector<ListedJob>& jobs, const JobControl& control, const Notify& warn);

}  // namespace daub::cli
