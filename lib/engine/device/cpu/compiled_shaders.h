#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>

#include "engine/device/graph.h"

namespace daub {

/// Machine code for a launch, which takes the place of its kernel's function.
using CompiledKernel = std::shared_ptr<const kernels::CpuFunction>;

/// Custom shaders as machine code, with the interpreter's results. Safe to use from several threads.
class CompiledShaders {
public:
    static bool serves(std::string_view instruction_set);

    /// Null for another kernel, and for a shader that is left to the interpreter.
    CompiledKernel find(const Graph& graph, const Graph::Launch& launch);

private:
    std::mutex mutex_;
    std::unordered_map<std::string, CompiledKernel> known_;
};

}  // namespace daub
