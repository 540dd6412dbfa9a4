#pragma once

#include "cli/run_plan.h"

namespace daub::cli {

/// Throws now what writing the report would throw after the work is done.
void check_report_path(const RunSettings& settings, const JobControl& control);

struct RunOutcome {
    const PlannedRun* run = nullptr;
    JobOutcome outcome;
};

/// Each run's `--report`. Jobs that name the same file share it.
void write_reports(const std::vector<PlannedRun>& runs, const JobControl& control,
                   const std::vector<std::string>& warnings, const std::vector<RunOutcome>& outcomes);

}  // namespace daub::cli
