#pragma once

#include "job/job.h"

namespace daub {

/// A job as it is run: its input resolved, its times turned into frames, and its colours and tracker set up.
Job completed(Job job, const Program& program, const std::shared_ptr<Device>& device, const Notify& notify);

/// How a completed job's input is read for its program. The caller adds `notify` and `cancelled`.
SourceOptions source_options_for(const Job& job, const Program& program);

/// Adds what the job's own options do to an input: its window, and the cues that the program reads.
std::unique_ptr<Source> edited(std::unique_ptr<Source> source, const Job& job, const Program& program,
                               const SourceOptions& options);

}  // namespace daub
