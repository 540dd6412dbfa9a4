#pragma once

#include "cli/run_settings.h"
#include "job/batch.h"

namespace daub::cli {

/// Renders each job's frames losslessly, and checks them against the goldens or makes them the goldens.
/// `render` runs a job. Throws if a frame differs.
void run_goldens(RunSettings& settings, const std::vector<Job>& jobs, const std::function<bool(const Job&)>& render);

}  // namespace daub::cli
