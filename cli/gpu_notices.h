#pragma once

#include "engine/device/devices.h"

namespace daub::cli {

/// From now on, says when `auto` tests a GPU, and if the verdict cannot be kept.
void announce_gpu_trials();

/// For a GPU that was asked for by name, and has failed a self-test before.
void warn_if_failed(const Device& device, const Notify& warn);

}  // namespace daub::cli
