#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace daub::shader {

/// The same text with spaces for its comments, so that every place keeps its offset and its line.
std::string without_comments(std::string_view text);

/// What must stay of a line that is dropped, since a comment may go on into the next lines. `code` is the same line
/// without its comments.
std::string comments_of(std::string_view line, std::string_view code);

/// A name, a number, or any other one character.
struct Token {
    std::string_view text;
    std::size_t offset = 0;
    bool in_directive = false;
};

/// They point into `code`, which has no comments.
std::vector<Token> tokens_of(std::string_view code);

/// Whether the text has this name outside its comments.
bool mentions(std::string_view text, std::string_view name);

/// What follows `#NAME` on a line, if it is that directive.
std::optional<std::string_view> after_directive(std::string_view line, std::string_view name);

/// Takes a word, or a text in quotes, off the start of `rest`.
std::string_view take_word(std::string_view& rest);

/// The number that a text starts with. People write such things as `1.0f` and `0.5;`, which hosts accept.
std::optional<double> leading_number(std::string_view text);

bool is_name_letter(char letter);

}  // namespace daub::shader
