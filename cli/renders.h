#pragma once

#include <mutex>

#include "cli/progress_lines.h"
#include "cli/report.h"

namespace daub::cli {

/// Renders jobs, several at a time if need be, and says how they are going. The bar shows one of them.
class Renders {
public:
    Renders(const JobControl& control, ProgressStyle style, std::size_t count, bool output_is_free)
        : control_(control), count_(count), lines_(style, count, output_is_free) {}

    RunOutcome render(const PlannedRun& run, Job job, const std::shared_ptr<Device>& device, std::size_t number);

private:
    const JobControl& control_;
    std::size_t count_;
    std::optional<std::size_t> in_bar_;
    ProgressLines lines_;
    std::mutex mutex_;
};

}  // namespace daub::cli
