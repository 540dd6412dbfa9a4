#pragma once

#include "engine/chain/program.h"

namespace daub {

/// A style that daub writes for its own use, from the lines between `filterChain` and `end`.
std::shared_ptr<const Program> compile_lines(const std::string& lines, Quality quality, bool has_scene);

}  // namespace daub
