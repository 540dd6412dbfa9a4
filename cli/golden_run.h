#pragma once

#include "cli/run_plan.h"
#include "tools/compare/golden.h"

namespace daub::cli {

/// Of the run's job with this index.
std::unique_ptr<GoldenFrames> goldens_of(const PlannedRun& run, std::size_t index);

/// Throws a usage error if two inputs would have the same goldens.
void refuse_shared_goldens(const std::vector<PlannedRun>& runs);

using Render = std::function<const JobOutcome&(const PlannedRun& run, const Job& job)>;

/// Renders each job's frames losslessly, and checks them against the goldens or makes them the goldens. The runs are
/// one suite. `words` are those after `daub run`. Throws if a frame differs.
void run_goldens(const std::vector<PlannedRun>& runs, const std::vector<std::string>& words, const Render& render);

}  // namespace daub::cli
