#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace daub {

/// "did you mean 'x'?" when a known name is close to `word`, else `otherwise` or "choose from a, b, c".
std::string suggest(std::string_view word, const std::vector<std::string>& known, std::string_view otherwise = {});

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// Lowers ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

}  // namespace daub
