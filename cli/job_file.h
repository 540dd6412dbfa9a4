#pragma once

#include <string>
#include <vector>

namespace daub::cli {

/// One job of a job file, as an ordinary `daub run`.
struct ListedJob {
    std::string name;   ///< unique, and safe as a path below a folder; it may hold slashes
    std::string place;  ///< what its errors start with: `shots.json: job 'intro'`
    std::string file;   ///< the job file, as an absolute path
    /// Absolute, and the same for every job of a file. Relative paths in `words` start here.
    std::string folder;
    /// What follows `daub run`: the inputs, and then the options as `--flag` or `--flag=value`. No option that takes
    /// one value stands twice.
    std::vector<std::string> words;
};

/// The selected jobs of a command line, given the words after `daub run`; none if it has no `--jobs`. The defaults,
/// each job's own options and then the command line's are merged, later ones winning. Call it in the folder where the
/// command was typed. The values of options are checked only when `words` are parsed.
std::vector<ListedJob> list_jobs(const std::vector<std::string>& command_line);

}  // namespace daub::cli
