#pragma once

#include <optional>
#include <string>
#include <vector>

#include "job/batch_plan.h"

namespace daub {

/// What became of one job: a result or an error.
struct JobOutcome {
    std::string input;
    std::string output;
    std::optional<JobResult> result;
    std::optional<Error> error;
    std::vector<std::string> warnings;
    std::string device;  ///< the name of the one that it ended on
};

/// Refuses outputs that clash with each other or with anything read, and then makes the output folders.
/// `also_written` are the caller's own files.
void prepare_batch(const Batch& batch, const Program& program, const std::vector<std::string>& also_written = {});

/// `run_job` for one job among several: an `Error` is returned, so that the others can go on. Throws `Cancelled`.
JobOutcome attempt_job(const Job& job, const std::shared_ptr<const Program>& program,
                       const std::shared_ptr<Device>& device, JobControl control);

/// Throws what `run_job` would throw before its first frame: it opens the input, the side files and the outputs, and
/// then abandons them. Pipes are left unopened.
void rehearse_job(Job job, const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                  JobControl control);

}  // namespace daub
