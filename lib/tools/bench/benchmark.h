#pragma once

#include <memory>

#include "engine/chain/renderer.h"
#include "engine/device/devices.h"
#include "engine/device/gpu_facts.h"
#include "engine/device/gpu_load.h"

namespace daub {

/// The median time that a program takes for a synthetic 8-bit 4:2:0 frame, from host memory to host memory.
/// Runs for about half a second, after the first frames have paid for buffers and constant textures.
double seconds_per_frame(const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                         Size size);

/// What such a frame would take on a CPU with more cores. It is computed: one thread runs and times each task of a team
/// of that size. So it counts what the threads wait for and compute twice, but not their contention for memory.
double rehearsed_seconds_per_frame(const std::shared_ptr<const Program>& program, const DeviceOptions& options,
                                   Size size, int cores);

/// The parts of such a frame by a GPU's own clock: the median of a few frames that are run one at a time, and then
/// the launches of one that is run without a graph.
FrameTimes times_on_gpu(const std::shared_ptr<const Program>& program, const Device& gpu, Size size);

/// What such a frame would ask of a GPU, once the first has made the constants. Runs nothing.
GpuLoad gpu_load(const std::shared_ptr<const Program>& program, Size size, bool fuse);

}  // namespace daub
