#pragma once

#include "kernels/shader/channel.h"

namespace daub::kernels::inline DAUB_ISA {

struct ShaderLaunch {
    Output color;
    Output alpha;
    ShaderChannel channels[shader_channels];
    Array<const Instruction> code;
    Array<const float> shared;
    Array<const std::uint8_t> is_constant;  ///< by shared value: it is the same in every frame
    Array<std::uint32_t> stuck_line;        ///< of a loop that has used up its steps; only for shaders with loops
    int cells;
    int steps;
    int copies;  ///< 4 when each pixel runs its whole 2x2 square, for derivatives; else 1
};

}  // namespace daub::kernels::inline DAUB_ISA
