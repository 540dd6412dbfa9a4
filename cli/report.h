#pragma once

#include "cli/run_settings.h"
#include "job/batch.h"

namespace daub::cli {

/// Throws now what writing the report would throw after the work is done.
void check_report_path(const RunSettings& settings, const JobControl& control);

void write_report(const RunSettings& settings, const JobControl& control, const DeviceInfo& device,
                  const std::vector<std::string>& warnings, const std::vector<JobOutcome>& outcomes);

}  // namespace daub::cli
