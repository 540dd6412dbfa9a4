#pragma once

#include <span>
#include <string>

#include "engine/device/graph.h"
#include "engine/device/trace/trace.h"
#include "kernels/shader/launch.h"

namespace daub::trace {

bool is_shader(const Graph::Launch& launch);

/// All of a custom shader's launch that its compiled form depends on: not the sizes, nor the uniforms' values. It
/// points into the graph's host memory.
struct ShaderRecipe {
    ShaderRecipe(const Graph& graph, const Graph::Launch& launch);

    kernels::ShaderLaunch settings{};  ///< its views say only whether they are given, and their channels
    std::span<const kernels::Instruction> code;
    std::span<const float> shared;
    std::span<const std::uint8_t> is_constant;

    /// Equal for recipes with equal traces.
    [[nodiscard]] std::string key() const;
    /// The instructions that one pixel may run.
    [[nodiscard]] double most_steps() const;
    [[nodiscard]] bool has_derivatives() const { return settings.copies > 1; }
};

struct Machine {
    /// Its pixels mask each other out, as the interpreter's lanes do; otherwise each takes its own branches.
    /// Derivatives need each 2x2 square in step.
    bool in_step = false;
    bool has_aprons = false;
    /// Where all pixels take the same way and it is known beforehand, that way is written out with no jumps and its
    /// constants are worked out. So a loop of a fixed length is unrolled. Needs both of the above.
    bool unrolls = false;
};

Trace trace_shader(const ShaderRecipe& recipe, Machine machine);

}  // namespace daub::trace
