#pragma once

#include <map>
#include <string>
#include <vector>

#include "job/farm/shell_word.h"
#include "job/job.h"

namespace daub {

/// A `run` command that is to be split. Its paths start in the current folder.
struct FarmJob {
    Job job;
    std::vector<std::string> arguments;  ///< its own, but for the input and what it writes; each as `--flag[=value]`
    std::string program;                 ///< the path of daub
    std::string folder;                  ///< for the plan, pieces and checkpoints; absolute
    int shards = 1;
};

/// How a job is split into tasks. Analyses and pieces count from 1.
struct FarmPlan {
    enum class Target { nothing, sequence, video };

    Target target = Target::nothing;
    int pieces = 0;
    bool tracks = false;
    bool has_join_step = false;
    /// The frames of each analysis. They run without a gap from the clip's start to the frame before the last piece.
    std::vector<FrameRange::Span> analyses;
    std::vector<int> starts_from;  ///< by piece, from 0: the analysis whose checkpoint it loads, or 0 for none
    SourceInfo source;
    std::map<int, std::size_t> memory;  ///< the bytes that a task needs at most, by its number of threads
};

/// Checks the job as far as can be done without rendering, and writes nothing.
FarmPlan plan_farm(const FarmJob& farm, const Program& program, const Notify& notify);

}  // namespace daub
