#pragma once

#include <cstdint>

// daub-glsl reads a letter for the kind of GLSL, a fragment shader, and perhaps a separator and a vertex shader. Its
// reply starts with a `ReplyHead`. Then, for each shader, it writes the count of its SPIR-V words and those words. Or
// it writes the index of a stage, as a byte, and that stage's errors.

namespace daub::shader {

inline constexpr char for_opengl = 'o';
inline constexpr char for_vulkan = 'v';
inline constexpr char stage_separator = '\0';

enum class Verdict : std::uint32_t { compiled, refused };

/// The exit code cannot say this, since a parent that ignores SIGCHLD never learns it.
struct ReplyHead {
    Verdict verdict = Verdict::compiled;
    std::uint32_t bytes = 0;  ///< of what follows
};

}  // namespace daub::shader
