#pragma once

// How the devices find a kernel's compiled forms.

namespace daub::kernels {

enum class Domain { pixels, channels, items };

struct KernelInfo {
    const char* name;
    Domain domain;
};

/// Runs columns `first` to `end` of row `line`, or for an item kernel the items from `line` to `end`. `first` is a
/// multiple of the widest vector.
using CpuFunction = void (*)(const void* kernel, int end, int line, int channel, int first);

struct CpuEntry {
    const char* name;
    const char* family;
    const char* instruction_set;
    CpuFunction function;
    int block_threads;  ///< of a block kernel on a GPU; 0 for any other
};

}  // namespace daub::kernels
