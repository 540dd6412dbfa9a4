#include "cli/gpu_json.h"

namespace daub::cli {
namespace {

Json launch_json(const LaunchTime& launch) {
    return Json::Object{{"kernel", launch.kernel},
                        {"steps", launch.steps},
                        {"pass", launch.pass},
                        {"blocks", std::vector(launch.blocks.begin(), launch.blocks.end())},
                        {"threads", std::vector(launch.threads.begin(), launch.threads.end())},
                        {"registers", launch.registers},
                        {"shared_bytes", launch.shared_bytes},
                        {"local_bytes", launch.local_bytes},
                        {"ms", launch.seconds * 1e3}};
}

}  // namespace

Json gpu_json(const GpuFacts& gpu) {
    return Json::Object{{"name", gpu.name},
                        {"capability", gpu.capability},
                        {"driver_cuda_version", gpu.driver_version},
                        {"build_cuda_version", gpu.build_version},
                        {"memory_bytes", gpu.memory_bytes},
                        {"multiprocessors", gpu.multiprocessors},
                        {"clock_khz", gpu.clock_khz},
                        {"memory_clock_khz", gpu.memory_clock_khz},
                        {"memory_bus_bits", gpu.memory_bus_bits},
                        {"cache_bytes", gpu.cache_bytes},
                        {"shared_bytes_per_multiprocessor", gpu.shared_bytes_a_multiprocessor},
                        {"watchdog", gpu.has_watchdog}};
}

Json frame_times_json(const FrameTimes& times) {
    return Json::Object{{"upload_ms", times.upload_seconds * 1e3},
                        {"graph_ms", times.graph_seconds * 1e3},
                        {"download_ms", times.download_seconds * 1e3},
                        {"bytes_up", times.bytes_up},
                        {"bytes_down", times.bytes_down},
                        {"launches", json_array(times.launches, launch_json)}};
}

}  // namespace daub::cli
