#pragma once

#include "tools/compare/comparison.h"

namespace daub::cli {

/// Every frame's figures, for `--json` and the JSON report.
std::string json_report(const std::vector<ClipVerdict>& clips);

}  // namespace daub::cli
