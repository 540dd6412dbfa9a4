#pragma once

#include <string>
#include <vector>

#include "job/job.h"

namespace daub {

/// Throws a usage error when a file that the job would write is also read, or is written twice, under whatever name.
/// `style_files` are the program's chains and textures.
void refuse_path_clashes(const Job& job, const SourceInfo& source, const std::vector<std::string>& style_files);

/// The same across jobs, going by the names in folders: no input is opened. `also_written` are the caller's own files.
void refuse_path_clashes(const std::vector<Job>& jobs, const std::vector<std::string>& style_files,
                         const std::vector<std::string>& also_written);

}  // namespace daub
