#pragma once

#include <optional>
#include <string>

namespace daub::shader {

struct Compiled {
    bool is_refused = false;
    std::string output;
};

/// Puts GLSL through the daub-glsl program. Nothing if that met one of its limits before it had replied.
std::optional<Compiled> run_compiler(std::string_view text);

/// Starts that program ahead of the next shader, which then compiles in a fraction of the time.
void keep_compiler_ready();

}  // namespace daub::shader
