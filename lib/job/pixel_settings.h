#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "job/job.h"

namespace daub {

/// Names and values of what decides a job's pixels, in a form that is the same on every machine: files count by their
/// content or their last name, not by their folder.
using PixelSettings = std::vector<std::pair<std::string, std::string>>;

PixelSettings pixel_settings(const Job& job, const Program& program, Size size);

/// Such as `--seed 1, not 2`. A setting that only one of them has is no difference, so that a release can add some.
std::optional<std::string> first_difference(const PixelSettings& found, const PixelSettings& wanted);

}  // namespace daub
