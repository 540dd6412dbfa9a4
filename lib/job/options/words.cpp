#include "job/options/words.h"

#include <algorithm>

#include "core/json_reader.h"
#include "core/suggest.h"

namespace daub {
namespace {

bool looks_like_option(const std::string& word) { return word.size() > 1 && word.starts_with('-'); }

const OptionShape& shape_of(const std::string& name, const std::vector<OptionShape>& known) {
    std::vector<std::string> flags;
    for (const OptionShape& shape : known) {
        if (shape.flag() == name || shape.names.starts_with(name + ",")) return shape;
        if (looks_like_option(shape.names)) flags.push_back(shape.flag());
    }
    if (name.find(' ') != std::string::npos)
        fail(Fault::usage, "unknown option '{}'; give an option and its value as two words", name);
    fail(Fault::usage, "unknown option '{}'; {}", name, suggest(name, flags, "see the command's --help"));
}

}  // namespace

std::vector<GivenOption> split_options(const std::vector<std::string>& words, const std::vector<OptionShape>& known) {
    std::vector<GivenOption> options;
    bool only_positionals = false;
    for (auto word = words.begin(); word != words.end(); ++word) {
        if (only_positionals || !looks_like_option(*word)) {
            options.push_back({.value = *word});
            continue;
        }
        only_positionals = *word == "--";
        if (only_positionals) continue;
        const bool is_long = word->starts_with("--");
        const std::string name = word->substr(0, is_long ? word->find('=') : 2);
        const OptionShape& shape = shape_of(name, known);
        GivenOption& option = options.emplace_back(GivenOption{.flag = shape.flag(), .shape = shape});
        const bool has_next = word + 1 != words.end();
        if (name.size() < word->size()) {
            if (shape.value.empty()) fail(Fault::usage, "{} takes no value; write it alone, or leave it out", name);
            option.value = word->substr(name.size() + (is_long ? 1 : 0));
        } else if (shape.value.starts_with('[') && shape.value.ends_with(']')) {
            if (has_next && !looks_like_option(word[1])) option.value = *++word;
        } else if (!shape.value.empty()) {
            if (!has_next || word[1].starts_with("--"))
                fail(Fault::usage, "{0} needs a value; write {0} {1}", name, shape.value);
            option.value = *++word;
        }
    }
    return options;
}

std::vector<GivenOption> read_options(const JsonNode& args, const std::vector<OptionShape>& known) {
    std::vector<std::string> words;
    for (const JsonNode& item : args.items()) {
        if (words.emplace_back(item.as_typed()).find('\0') != std::string::npos)
            item.refuse("holds the character \\u0000, which no option can; remove it");
    }
    try {
        std::vector<GivenOption> options = split_options(words, known);
        if (const auto stray = std::ranges::find(options, "", &GivenOption::flag); stray != options.end())
            fail(Fault::usage, "'{}' belongs to no option; put its option before it", stray->value);
        return options;
    } catch (const Error& error) {
        args.refuse(error.what());
    }
}

std::vector<std::string> words_of(const std::vector<GivenOption>& options) {
    std::vector<std::string> words;
    for (const GivenOption& option : options) {
        if (option.flag.empty()) words.push_back(looks_like_option(option.value) ? "./" + option.value : option.value);
    }
    for (const GivenOption& option : options) {
        if (option.flag.empty()) continue;
        words.push_back(option.value.empty() ? option.flag : option.flag + "=" + option.value);
        // `--seed=` would take the next word for its value.
        if (option.value.empty() && !option.shape.value.empty()) words.emplace_back();
    }
    return words;
}

}  // namespace daub
