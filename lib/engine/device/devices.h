#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/error.h"

namespace daub {

class Device;

struct DeviceOptions {
    std::string name = "auto";    ///< auto, cpu, cuda or cuda:N
    int threads = 0;              ///< 0: as many as the process may use
    std::string instruction_set;  ///< one of `instruction_sets()`; empty: the best
    bool fuse = true;             ///< false runs every kernel over the whole frame, with the same pixels
    Notify notify;                ///< told why `auto` passes over a GPU or leaves it, from any thread
    bool check_kernels = false;   ///< on the CPU, and slowly: fails if a kernel reads more than it declares
};

/// Throws a usage error for a wrong name and a device error for one that is missing or fails.
std::shared_ptr<Device> open_device(const DeviceOptions& options);

struct DeviceInfo {
    std::string name;         ///< what `--device` takes: cpu, cuda:0
    std::string description;  ///< "avx2, 8 threads", or the GPU's name, capability and memory
};

DeviceInfo describe(const Device& device);

struct DeviceList {
    std::vector<DeviceInfo> devices;
    std::string cuda_problem;  ///< why no GPU is listed, if none is. One that cannot be used is not
};

DeviceList list_devices();

/// The instruction sets that both this build and this CPU have, best first; the last is `scalar`.
std::vector<std::string> instruction_sets();

/// How many CPUs the process may use.
int available_threads();

/// What a count of threads stands for, where 0 is all.
inline int threads_or_all(int wanted) { return wanted > 0 ? wanted : available_threads(); }

}  // namespace daub
