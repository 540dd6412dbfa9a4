#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace daub {

class JsonNode;

/// The long one of names such as "-s,--style".
inline std::string long_name(std::string_view names) { return std::string(names.substr(names.rfind(',') + 1)); }

/// As much of an option's declaration as splitting words needs.
struct OptionShape {
    std::string names;  ///< "-s,--style"
    std::string value;  ///< what the help calls its value: empty for a flag, and in brackets if it may be left out
    bool repeats = false;

    [[nodiscard]] std::string flag() const { return long_name(names); }
};

/// One use of an option, or a positional argument.
struct GivenOption {
    std::string flag;  ///< the long name; empty for a positional
    std::string value;
    OptionShape shape;
};

/// Reads words as the command line would, keeping their order. Throws a usage error that names the word.
std::vector<GivenOption> split_options(const std::vector<std::string>& words, const std::vector<OptionShape>& known);

/// The same for a file's `"args"`, which hold only options. Numbers may stand unquoted. Errors name the place.
std::vector<GivenOption> read_options(const JsonNode& args, const std::vector<OptionShape>& known);

/// Words that split into the same again. Each option is one word, and the positionals come first.
std::vector<std::string> words_of(const std::vector<GivenOption>& options);

}  // namespace daub
