#pragma once

#include "job/job.h"

namespace daub {

/// Keeps a signal from ending the process while unfinished files exist. Must outlive them.
class HoldingFiles {
public:
    explicit HoldingFiles(const JobControl& control) : control_(control) { control_.holding_files(true); }
    ~HoldingFiles() { control_.holding_files(false); }
    HoldingFiles(const HoldingFiles&) = delete;
    HoldingFiles& operator=(const HoldingFiles&) = delete;

private:
    const JobControl& control_;
};

}  // namespace daub
