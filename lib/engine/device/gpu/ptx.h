#pragma once

#include <string>

#include "core/size.h"

namespace daub::trace {
struct ShaderRecipe;
}

namespace daub {

/// A warp is two rows of 16 pixels, so it holds whole 2x2 squares.
inline constexpr Size shader_block{16, 8};

/// Its arguments are the `ShaderLaunch`, and the first and the end row, counted from the bottom.
inline constexpr const char* shader_entry = "daub_Shader";

/// A custom shader as text for the driver to compile.
std::string shader_ptx(const trace::ShaderRecipe& recipe);

}  // namespace daub
