#pragma once

#include "engine/device/gpu_facts.h"
#include "job/json.h"

namespace daub::cli {

Json gpu_json(const GpuFacts& gpu);
Json frame_times_json(const FrameTimes& times);

}  // namespace daub::cli
