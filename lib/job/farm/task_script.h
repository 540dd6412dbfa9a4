#pragma once

#include "job/farm/plan.h"

namespace daub {

/// The Bash script that runs any one task of a plan; docs/farms.md lists them. `arguments` take the place of the job's.
std::string task_script(const FarmJob& farm, const FarmPlan& plan, const std::vector<std::string>& arguments);

}  // namespace daub
