// A GPU's first use is a short self-test. Its result is kept for that card, driver and build of daub.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/device/devices.h"
#include "engine/device/gpu_facts.h"

namespace daub {

/// Why `auto` must not use the GPU, or nothing. An error, such as a lack of memory, is thrown and not remembered.
std::string try_gpu_once(const std::shared_ptr<Device>& gpu);

/// The same for an earlier test; none if there has been none.
std::optional<std::string> remembered_verdict(const GpuFacts& gpu);

/// `differing` names what a self-test found, and is empty for a pass.
void remember_verdict(const GpuFacts& gpu, const std::vector<std::string>& differing);

}  // namespace daub
