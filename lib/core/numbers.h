#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace daub {

/// The items between commas.
std::vector<std::string> split_list(std::string_view text);

/// Nothing unless every item is a finite number.
std::optional<std::vector<double>> parse_numbers(std::string_view text);

/// Two numbers with a dash between them, such as `0.5-2`.
std::optional<std::vector<double>> parse_interval(std::string text);

}  // namespace daub
