#pragma once

#include <string>
#include <vector>

#include "job/options/words.h"

namespace daub {

/// One job of a job file, with the file's defaults worked in.
struct JobEntry {
    std::string name;  ///< unique in its file, and safe as a path below a folder
    std::vector<GivenOption> options;
};

/// `known` are the options of `run`. Throws a usage error that names the file and the place in it.
std::vector<JobEntry> read_job_list(const std::string& path, const std::vector<OptionShape>& known);

/// Appends `later`. Each takes the place of an earlier use of an option that cannot repeat, or `--set` of that param.
void add_winning(std::vector<GivenOption>& options, const std::vector<GivenOption>& later);

}  // namespace daub
