// Which frames a job will give, found without rendering them.
#pragma once

#include <optional>
#include <vector>

#include "job/job.h"

namespace daub {

/// The numbers that `source.frames` names among those that the input stores or, for a sequence, spans. Quick, but some
/// may give no frame.
std::vector<std::int64_t> listed_frames(const std::shared_ptr<const Input>& input, const SourceOptions& source);

/// Those of `listed` that are sure to give a frame: they decode, are not skipped, and are not dropped by `--fps`. Reads
/// every packet of a video, and with `--missing skip` every header of a sequence.
std::vector<std::int64_t> fruitful_frames(const Input& input, const SourceOptions& source,
                                          std::vector<std::int64_t> listed);

/// The fewest frames that the job's output has when it is whole. Nothing if that cannot be known.
std::optional<std::int64_t> count_output_frames(const Job& job);

}  // namespace daub
