#include "job/farm/shell_word.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace daub {

std::string shell_word(std::string_view text) {
    const auto is_plain = [](char letter) {
        return (letter > 0 && std::isalnum(letter) != 0) ||
               std::string_view("_-./=,:+%@").find(letter) != std::string_view::npos;
    };
    if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
    const auto is_literal = [](char letter) {
        return letter >= ' ' && letter <= '~' && std::string_view("'\\{}").find(letter) == std::string_view::npos;
    };
    if (std::ranges::all_of(text, is_literal)) return fmt::format("'{}'", text);
    std::string word = "$'";
    for (const char letter : text)
        word +=
            is_literal(letter) ? std::string(1, letter) : fmt::format("\\x{:02x}", static_cast<unsigned char>(letter));
    return word + "'";
}

}  // namespace daub
