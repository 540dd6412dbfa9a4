#pragma once

#include "engine/device/device.h"
#include "engine/device/gpu/fusing.h"
#include "engine/device/gpus.h"

namespace daub {

/// With a `spare` device, a job for which the GPU has too little memory goes on there, with a notice.
std::shared_ptr<Device> open_cuda_device(const Gpu& gpu, Fusing fusing,
                                         std::function<std::shared_ptr<Device>()> spare = {}, Notify notify = {});

}  // namespace daub
