#pragma once

#include <functional>

#include "cli/run_plan.h"

namespace daub::cli {

struct Task {
    const PlannedRun* run = nullptr;
    const Job* job = nullptr;
};

/// Given a task's number and the device for it.
using DoTask = std::function<void(std::size_t task, const std::shared_ptr<Device>& device)>;

/// Does each task once. Those that would take any GPU are spread over all, each of which takes the next when it is
/// free. The others, and all if `in_order`, are done one after another. The first exception is rethrown.
void share_out(const std::vector<Task>& tasks, bool in_order, const DoTask& work);

}  // namespace daub::cli
