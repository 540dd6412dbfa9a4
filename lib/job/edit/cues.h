#pragma once

#include "job/job.h"

namespace daub {

/// Gives a source's frames the values of `$shot`, `$loudness` and their like, if the program reads any. `options` are
/// those that it was opened with.
std::unique_ptr<Source> with_cues(std::unique_ptr<Source> source, const Job& job, const Program& program,
                                  const SourceOptions& options);

}  // namespace daub
