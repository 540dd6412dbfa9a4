#pragma once

#include "job/farm/plan.h"

namespace daub {

/// Copies the chains, shaders, textures, LUTs, parameter and camera files of a job into its plan's folder, so that
/// later edits do not reach its tasks. Returns the job's arguments, which now name the copies, and an `--expect-file`
/// for each file that is still read where it was.
std::vector<std::string> freeze_look(const FarmJob& farm, const Program& program, const SourceInfo& source,
                                     const Notify& notify);

}  // namespace daub
