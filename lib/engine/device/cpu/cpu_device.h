#pragma once

#include "engine/device/cpu/team.h"
#include "engine/device/device.h"

namespace daub {

/// With no `team`, it has the threads that the options ask for.
std::shared_ptr<Device> open_cpu_device(const DeviceOptions& options, std::shared_ptr<Team> team = nullptr);

}  // namespace daub
