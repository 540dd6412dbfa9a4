#pragma once

#include <optional>

#include "job/job.h"

namespace daub {

/// Nothing if the job renders the whole clip, or frames that are not one run.
std::optional<PieceRecord> piece_record(const Job& job, const Program& program, const SourceInfo& source, Size size);

}  // namespace daub
