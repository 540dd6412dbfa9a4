#pragma once

#include <string>
#include <vector>

#include "io/catalog.h"
#include "job/job.h"

namespace daub {

struct Batch {
    std::vector<Job> jobs;
    std::string folder;                   ///< that the outputs go into; empty when the output was named outright
    std::vector<std::string> subfolders;  ///< of each job, below the output folder and among goldens
    bool is_listed = false;               ///< the jobs come from a folder or from several inputs, however few they are
};

/// A job like `model` for each clip in `inputs`. `model.output` may be a folder, and `format` is then the extension of
/// every output, or empty to follow each input. Writes nothing. Throws a usage error if the request makes no sense.
Batch plan_batch(const std::vector<std::string>& inputs, const Job& model, const std::string& format,
                 const Notify& notify, FolderSearch search = {});

}  // namespace daub
