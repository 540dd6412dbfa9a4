#pragma once

#include "engine/device/cuda/context.h"
#include "engine/device/device.h"
#include "engine/device/gpu/fusing.h"
#include "engine/device/gpu_facts.h"

namespace daub {
struct Stored;
}

namespace daub::cuda {

class GpuQueue : public Queue {
public:
    /// If the texture or buffer is in this GPU's memory, moves it to the host's, as the CPU device would store it.
    virtual void bring_home(Stored& stored) = 0;
};

struct QueueOptions {
    int multiprocessors = 0;
    Fusing fusing;
    bool times_passes = false;
    std::shared_ptr<GpuStopwatch> stopwatch;
};

/// Its `submit` throws `OutOfGpuMemory` before the frame has changed any state.
std::unique_ptr<GpuQueue> open_queue(std::shared_ptr<Context> context, QueueOptions options);

}  // namespace daub::cuda
