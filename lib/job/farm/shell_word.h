#pragma once

#include <string>
#include <string_view>

namespace daub {

/// One word of Bash, in printable ASCII and without the double braces that Open Job Description would expand.
std::string shell_word(std::string_view text);

}  // namespace daub
