#pragma once

#include <vector>

#include "job/job.h"

namespace daub {

/// Whether no frame between its first and its last is left out.
bool is_one_run(const FrameRange& range);

/// The input's frames that `source.frames` names, in `count` runs of even length, each of which gives a frame. There
/// are fewer runs if there are fewer frames. The last has no end if the input is a video and all its frames are wanted.
std::vector<FrameRange> split_frames(const std::shared_ptr<const Input>& input, const SourceOptions& source, int count);

/// Throws a usage error if the job's output is a video whose shards could not be joined. For a job that is to be split,
/// and still has all its frames; it does not look at `job.shard`.
void check_joinable(const Job& job);

}  // namespace daub
