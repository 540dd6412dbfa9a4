#pragma once

#include "job/job.h"

namespace daub {

/// How a job's program is rendered, with its textures, LUTs and clips read from files.
RenderOptions render_options(const Job& job, const SourceInfo& input, Size size, const Notify& notify,
                             int frames_at_once = 1);

}  // namespace daub
