#pragma once

#include <functional>

#include "engine/device/devices.h"

namespace daub {

struct SelfTestResult {
    DeviceInfo device;
    int filters = 0;
    int styles = 0;
    std::vector<std::string> differing;  ///< such as "filter blur" and "style noir"
};

/// Runs every filter and built-in style on small synthetic clips, and compares each device's pixels with those of the
/// CPU's scalar code, unfused. `progress` is told what comes next.
std::vector<SelfTestResult> self_test(const std::vector<std::shared_ptr<Device>>& devices, const Notify& progress);

/// The same for the styles, video output, a scene and a shader, against the CPU's fastest code. Returns what differs.
std::vector<std::string> short_self_test(const std::shared_ptr<Device>& device);

}  // namespace daub
