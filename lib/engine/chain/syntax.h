#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.h"

namespace daub {

struct Word {
    std::string text;
    std::shared_ptr<const std::string> origin;  ///< a file's name, or a command-line option
    int line = 0;                               ///< 0 when not from a file
    int column = 0;
    bool quoted = false;

    /// file:line:column, `offset` characters into the word.
    [[nodiscard]] std::string place(int offset = 0) const;
};

/// A word that came from the command line, such as `-s` or `--set size`.
Word command_line_word(std::string text, std::string option);

template <class... Args>
[[noreturn]] void fail_at(const Word& word, fmt::format_string<Args...> format, Args&&... args) {
    fail(Fault::usage, "{}: {}", word.place(), fmt::format(format, std::forward<Args>(args)...));
}

struct Setting {
    Word name;  ///< without its dash
    Word value;
};

/// `command operand... [-name value]...`
struct Statement {
    Word command;
    std::vector<Word> operands;
    std::vector<Setting> settings;

    [[nodiscard]] const Word* find(std::string_view name) const;
};

struct Chain {
    std::string summary;  ///< the opening comment's first line
    std::vector<Statement> statements;
    Word end;
};

/// Splits a chain into statements, without knowing the filters. `text` is UTF-8 with LF line ends.
Chain parse_chain(std::string_view text, const std::string& file_name);

/// Letters, digits and underscores, not starting with a digit.
bool is_name(std::string_view text);
/// Refuses a word that is not.
void check_name(const Word& name);

}  // namespace daub
