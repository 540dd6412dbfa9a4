#include "engine/shader/text/tokens.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "engine/shader/text/source.h"

namespace daub::shader {
namespace {

std::size_t end_of_comment(std::string_view text, std::size_t start) {
    if (text[start + 1] == '*') return std::min(text.find("*/", start + 2), text.size() - 2) + 2;
    std::size_t end = text.find('\n', start);
    while (end != std::string_view::npos && text[end - 1] == '\\') end = text.find('\n', end + 1);
    return std::min(end, text.size());
}

}  // namespace

bool is_name_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9') ||
           letter == '_';
}

std::string without_comments(std::string_view text) {
    std::string code(text);
    for (std::size_t at = 0; at + 1 < code.size(); ++at) {
        // A path in quotes may hold two slashes.
        if (const std::size_t end = code[at] == '"' ? code.find_first_of("\"\n", at + 1) : at;
            end != std::string::npos && code[end] == '"')
            at = end;
        if (code[at] != '/' || (code[at + 1] != '/' && code[at + 1] != '*')) continue;
        const std::size_t end = end_of_comment(text, at);
        for (; at < end; ++at) code[at] = code[at] == '\n' ? '\n' : ' ';
        --at;
    }
    return code;
}

std::vector<Token> tokens_of(std::string_view code) {
    std::vector<Token> tokens;
    bool in_directive = false;
    for (std::size_t at = 0; at < code.size();) {
        const char first = code[at];
        std::size_t end = at + 1;
        if (first == '\n' && (at == 0 || code[at - 1] != '\\')) in_directive = false;
        in_directive = in_directive || first == '#';
        while (is_name_letter(first) && end < code.size() && is_name_letter(code[end])) ++end;
        if (static_cast<unsigned char>(first) > ' ' && first != '\\')
            tokens.push_back({code.substr(at, end - at), at, in_directive});
        at = end;
    }
    return tokens;
}

bool mentions(std::string_view text, std::string_view name) {
    if (text.find(name) == std::string_view::npos) return false;
    const std::string code = without_comments(text);
    return std::ranges::count(tokens_of(code), name, &Token::text) > 0;
}

std::optional<std::string_view> after_directive(std::string_view line, std::string_view name) {
    line = trimmed(line);
    if (!line.starts_with('#')) return std::nullopt;
    line = trimmed(line.substr(1));
    if (!line.starts_with(name) || (line.size() > name.size() && is_name_letter(line[name.size()])))
        return std::nullopt;
    return trimmed(line.substr(name.size()));
}

std::string_view take_word(std::string_view& rest) {
    rest = trimmed(rest);
    const bool is_quoted = rest.starts_with('"');
    if (is_quoted) rest.remove_prefix(1);
    const std::string_view word = rest.substr(0, rest.find_first_of(is_quoted ? "\"" : " \t\""));
    rest.remove_prefix(std::min(word.size() + (is_quoted ? 1 : 0), rest.size()));
    return word;
}

std::optional<double> leading_number(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+')) text.remove_prefix(1);
    double number = 0;
    const bool is_number = std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc();
    return is_number && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

std::string comments_of(std::string_view line, std::string_view code) {
    std::string rest(line);
    for (std::size_t at = 0; at < rest.size(); ++at) rest[at] = code[at] == ' ' ? rest[at] : ' ';
    return rest;
}

}  // namespace daub::shader
