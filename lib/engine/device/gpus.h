#pragma once

#include "engine/device/devices.h"
#include "engine/device/gpu_facts.h"

namespace daub {

class OutOfGpuMemory : public Error {
public:
    using Error::Error;
};

struct Gpu {
    int ordinal = 0;
    DeviceInfo info;
    GpuFacts facts;
    std::string problem;  ///< why this build cannot use it, and what is needed; empty if it can
};

struct GpuSurvey {
    std::vector<Gpu> gpus;
    std::string problem;          ///< why there are none
    bool may_have_cards = false;  ///< there is a driver, and it has not said that there are none

    /// Why none can be used; empty if one can.
    [[nodiscard]] std::string why_none() const;
};

/// Every card that the driver names. None is opened.
GpuSurvey survey_gpus();

/// Opens up to `most` more GPUs for `auto` or `cuda`. `first` is the one that `open_device` gave for these options.
std::vector<std::shared_ptr<Device>> other_gpus(const Device& first, const DeviceOptions& options, std::size_t most);

/// Returns why `auto` must not use an open GPU, or nothing. The library sets it, since the test needs later layers.
using GpuTrial = std::string (*)(const std::shared_ptr<Device>& gpu);
GpuTrial& gpu_trial();

}  // namespace daub
