#pragma once

#include <string>
#include <vector>

#include "tools/compare/comparison.h"

namespace daub {

/// One page that needs no other file. It lists every clip, failures first, with a slider between the two sides of the
/// worst frame.
std::string html_report(const std::vector<ClipVerdict>& clips);

}  // namespace daub
