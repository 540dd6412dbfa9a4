#pragma once

#include <array>
#include <string>
#include <vector>

namespace daub {

/// What the driver says of a card.
struct GpuFacts {
    std::string name;
    std::string uuid;
    int capability = 0;      ///< 86 for 8.6
    int driver_version = 0;  ///< of CUDA: 12020 for 12.2
    int build_version = 0;   ///< likewise, of the toolkit that compiled the kernels
    std::size_t memory_bytes = 0;
    int multiprocessors = 0;
    int clock_khz = 0;
    int memory_clock_khz = 0;
    int memory_bus_bits = 0;
    int cache_bytes = 0;
    int shared_bytes_a_multiprocessor = 0;
    bool has_watchdog = false;
};

struct LaunchTime {
    std::string kernel;
    std::vector<std::string> steps;  ///< the kernels of a fused run
    std::string pass;
    std::array<int, 3> blocks{};
    std::array<int, 2> threads{};  ///< of a block
    int registers = 0;
    int shared_bytes = 0;
    int local_bytes = 0;
    double seconds = 0;
};

/// One frame, by the GPU's own clock.
struct FrameTimes {
    double upload_seconds = 0;
    double graph_seconds = 0;
    double download_seconds = 0;
    std::size_t bytes_up = 0;
    std::size_t bytes_down = 0;
    std::vector<LaunchTime> launches;  ///< when they were made one by one, in place of a graph
};

/// Makes a GPU finish each frame before the next, and say what it took.
struct GpuStopwatch {
    bool times_launches = false;
    std::vector<FrameTimes> frames;
};

}  // namespace daub
