#include "engine/chain/syntax.h"

#include <algorithm>

namespace daub {

namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_option(const Word& word) {
    return !word.quoted && word.text.starts_with('-') && is_name(std::string_view(word.text).substr(1));
}

class LineScanner {
public:
    LineScanner(std::string_view line, Word start) : rest_(line), next_(std::move(start)) {}

    /// Returns the line's comment.
    std::string_view scan(std::vector<Word>& words) {
        while (true) {
            while (space_length() > 0) advance(space_length());
            if (rest_.empty() || rest_[0] == '#') return rest_;
            words.push_back(rest_[0] == '"' ? quoted() : bare());
        }
    }

private:
    /// No-break spaces come with text pasted from web pages.
    [[nodiscard]] std::size_t space_length() const {
        if (rest_.starts_with("\xc2\xa0")) return 2;
        return !rest_.empty() && std::string_view(" \t\f\v").find(rest_[0]) != std::string_view::npos ? 1 : 0;
    }

    void advance(std::size_t bytes) {
        for (const char byte : rest_.substr(0, bytes)) next_.column += (byte & 0xc0) != 0x80 ? 1 : 0;
        rest_.remove_prefix(bytes);
    }

    Word quoted() {
        Word word = next_;
        word.quoted = true;
        for (advance(1); !rest_.starts_with('"'); advance(1)) {
            if (rest_.empty()) fail_at(word, "this quote is not closed; add a \" before the line ends");
            if (rest_.starts_with("\\\"")) advance(1);
            word.text += rest_[0];
        }
        advance(1);
        return word;
    }

    /// Spaces inside parentheses or after a comma do not end a word.
    Word bare() {
        Word word = next_;
        int depth = 0;
        bool after_comma = false;
        while (!rest_.empty()) {
            const std::size_t space = space_length();
            if (space > 0 && depth <= 0 && !after_comma) break;
            if (space == 0) after_comma = rest_[0] == ',';
            depth += static_cast<int>(rest_[0] == '(') - static_cast<int>(rest_[0] == ')');
            word.text += space > 0 ? ' ' : rest_[0];
            advance(std::max<std::size_t>(space, 1));
        }
        return word;
    }

    std::string_view rest_;
    Word next_;
};

Statement make_statement(const std::vector<Word>& words) {
    Statement statement{.command = words[0]};
    std::size_t at = 1;
    while (at < words.size() && !is_option(words[at])) statement.operands.push_back(words[at++]);
    constexpr std::size_t most_settings = 4096;
    while (at < words.size()) {
        const Word& word = words[at++];
        if (!is_option(word))
            fail_at(word, "'{}' belongs to no option; write -name value, and put a value with spaces in quotes",
                    word.text);
        Setting setting{.name = word, .value = word};
        setting.name.text.erase(0, 1);
        if (statement.find(setting.name.text) != nullptr) fail_at(word, "{} is given twice; keep one", word.text);
        if (statement.settings.size() == most_settings)
            fail_at(word, "a line may have {} options at most", most_settings);
        if (word.text != "-persistent") {
            if (at == words.size() || is_option(words[at])) fail_at(word, "{} needs a value after it", word.text);
            setting.value = words[at++];
        }
        statement.settings.push_back(std::move(setting));
    }
    return statement;
}

/// Each statement's words. A line that starts with an option continues the one before.
std::vector<std::vector<Word>> scan_lines(std::string_view text, Word& cursor, std::string& summary) {
    std::vector<std::vector<Word>> lines;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        ++cursor.line;
        std::vector<Word> words;
        const std::string_view comment = LineScanner(text.substr(0, end), cursor).scan(words);
        text.remove_prefix(std::min(end + 1, text.size()));
        if (const std::size_t start = comment.find_first_not_of("# \t");
            lines.empty() && summary.empty() && start != std::string_view::npos) {
            summary = comment.substr(start, comment.find_last_not_of(" \t") + 1 - start);
        }
        if (words.empty()) continue;
        if (lines.empty() || !is_option(words[0])) lines.emplace_back();
        lines.back().insert(lines.back().end(), words.begin(), words.end());
    }
    return lines;
}

}  // namespace

std::string Word::place(int offset) const {
    return line == 0 ? *origin : fmt::format("{}:{}:{}", *origin, line, column + offset);
}

const Word* Statement::find(std::string_view name) const {
    const auto found =
        std::ranges::find_if(settings, [&](const Setting& setting) { return setting.name.text == name; });
    return found == settings.end() ? nullptr : &found->value;
}

bool is_name(std::string_view text) {
    return !text.empty() && is_letter(text[0]) &&
           std::ranges::all_of(text, [](char c) { return is_letter(c) || is_digit(c); });
}

void check_name(const Word& name) {
    if (!is_name(name.text))
        fail_at(name, "'{}' cannot be a name; use letters, digits and _, starting with a letter", name.text);
}

Chain parse_chain(std::string_view text, const std::string& file_name) {
    Chain chain;
    Word cursor{.origin = std::make_shared<const std::string>(file_name), .column = 1};
    const std::vector<std::vector<Word>> lines = scan_lines(text, cursor, chain.summary);
    cursor.line = std::max(cursor.line, 1);
    if (lines.empty() || lines[0][0].text != "filterChain") {
        fail_at(lines.empty() ? cursor : lines[0][0],
                "a chain starts with the line 'filterChain'; daub styles bloom --source shows one");
    }
    const auto end = std::ranges::find_if(lines, [](const std::vector<Word>& words) { return words[0].text == "end"; });
    if (end == lines.end()) fail_at(cursor, "the chain stops without its last line; add 'end'");
    if (lines[0].size() > 1) fail_at(lines[0][1], "'filterChain' stands alone on its line");
    if (end->size() > 1 || end + 1 != lines.end()) {
        fail_at(end->size() > 1 ? (*end)[1] : end[1][0], "nothing may follow 'end'; a file holds one chain");
    }
    for (auto line = lines.begin() + 1; line != end; ++line) chain.statements.push_back(make_statement(*line));
    chain.end = (*end)[0];
    return chain;
}

Word command_line_word(std::string text, std::string option) {
    return {.text = std::move(text), .origin = std::make_shared<const std::string>(std::move(option))};
}

}  // namespace daub
