#pragma once

#include <memory>

#include "engine/device/devices.h"

namespace daub::test {

/// As a device's name for `open_for_test`: the CPU, given the kernels that a GPU would be given.
inline constexpr const char* wide_cpu = "wide";

/// Another such name: a GPU that gives the tests' small pictures the runs and the large blocks of a full frame.
inline constexpr const char* gpu_as_for_full_frames = "cuda as for full frames";

std::shared_ptr<Device> open_for_test(DeviceOptions options);

/// For `doctest::skip`, on tests in the suite "cuda": true, after saying so, when there is no GPU.
/// With DAUB_REQUIRE_GPU=1 it is always false, so those tests fail instead.
bool skip_without_gpu();

}  // namespace daub::test
