#pragma once

#include "job/job.h"

namespace daub::cli {

/// Shows a job's frame count, frame rate and time left on the status line, for as long as it lives.
class ProgressBar {
public:
    ProgressBar() = default;
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    void update(const Progress& progress);

private:
    double next_draw_ = 0;
};

}  // namespace daub::cli
