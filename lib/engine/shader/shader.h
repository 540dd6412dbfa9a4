#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/shader/source.h"
#include "kernels/shader/code.h"

namespace daub::shader {

enum class Scalar { real, integer, natural, truth };

struct Uniform {
    std::string name;
    Scalar scalar = Scalar::real;
    bool is_vector = true;        ///< or a single number; not an array, a matrix or a struct
    std::vector<double> initial;  ///< a value for each of its numbers
    int place = 0;                ///< the first of its shared values
    bool used = false;
};

enum class ChannelUse { none, own_pixel, anywhere };

/// A shader, ready for the machine.
struct Code {
    std::shared_ptr<const std::vector<kernels::Instruction>> each_pixel;
    std::vector<kernels::Instruction> each_frame;  ///< works out shared values, taking them as its cells
    std::vector<float> shared;                     ///< with the constants filled in
    std::shared_ptr<const std::vector<std::uint8_t>> is_constant;  ///< by shared value
    std::vector<Uniform> uniforms;
    std::array<ChannelUse, kernels::shader_channels> channels{};
    int cells = 0;
    bool has_loops = false;
    bool has_derivatives = false;
};

struct Shader {
    Source source;
    Code color;  ///< leaves out whatever only alpha needs
    Code with_alpha;
};

/// Compiles a file in Shadertoy's form. Throws a usage error that names its line.
std::shared_ptr<const Shader> load_shader(const std::string& path);

/// A frame's shared values, as the machine reads them. `uniforms` has the numbers of each, in the code's order.
std::vector<float> shared_values(const Code& code, const std::vector<std::vector<double>>& uniforms);

}  // namespace daub::shader
