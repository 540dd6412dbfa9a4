#include "engine/chain/params.h"

#include <cmath>

#include "core/choices.h"
#include "core/suggest.h"

namespace daub {

namespace {

constexpr std::size_t most_params = 4096;

constexpr int elapsed_slot = slot_of("deltaTime");
constexpr int clip_time_slot = slot_of("clipTime");
constexpr int shot_slot = slot_of("shot");
constexpr int sound_slot = slot_of("loudness");
constexpr int size_slot = slot_of("ofWidth");
constexpr int end_of_globals = static_cast<int>(global_names.size());

/// Chains exist that define these names for themselves.
bool gives_way(int slot) { return slot == elapsed_slot || (slot >= clip_time_slot && slot < end_of_globals); }

void note_reading(Program& program, int slot) {
    program.reads_elapsed_time |= slot == elapsed_slot;
    program.reads_clip_time |= slot >= clip_time_slot && slot < shot_slot;
    program.reads_shots |= slot >= shot_slot && slot < sound_slot;
    program.reads_sound |= slot >= sound_slot && slot < size_slot;
}

/// A param holds text when its default is quoted or starts like a name without being a function call.
bool is_text(const Word& word) {
    return word.quoted || (is_name(word.text.substr(0, 1)) && word.text.find('(') == std::string::npos);
}

double limit(const Statement& statement, std::string_view name, double fallback) {
    const Word* word = statement.find(name);
    if (word == nullptr) return fallback;
    const Value value = parse_expression(*word, nullptr).evaluate({});
    if (value.length != 1 || !std::isfinite(value[0])) fail_at(*word, "-{} takes one number", name);
    return value[0];
}

std::string describe(Range range) {
    const Range open = Bounded{}.range;
    if (range.min == open.min) return range.max == open.max ? "a finite number" : fmt::format("{} or less", range.max);
    return range.max == open.max ? fmt::format("{} or more", range.min)
                                 : fmt::format("from {} to {}", range.min, range.max);
}

/// Keys are constants, so they are checked at once.
Bounded animated(const Params::Override& given, int length, Range range) {
    for (const auto& [at, value, to_next] : given.track->keys) {
        const auto refuse = [&](const std::string& wanted) {
            fail_at(given.name, "is {} at {} {}, and must be {}", to_string(value),
                    given.track->by_frame ? "frame" : "time", at, wanted);
        };
        if (value.length != 1 && value.length != length)
            refuse(length == 1 ? "one number" : fmt::format("{} numbers or one", length));
        for (int part = 0; part < value.length; ++part) {
            if (value[part] < range.min || value[part] > range.max) refuse(describe(range));
        }
    }
    return {Expression::of(given.track), range};
}

}  // namespace

int choose(const Word& word, std::string_view option, const std::vector<std::string>& choices) {
    const std::optional<int> found = find_choice(word.text, choices);
    if (!found) fail_at(word, "-{} cannot be '{}'; choose from {}", option, word.text, join(choices));
    return *found;
}

void require_file(const Program& program, const std::string& path, const std::string& place) {
    if (program.options.on_file) program.options.on_file(path);
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored))
        fail(Fault::input, "{}: there is no file '{}'; check the path, which is relative to the file that names it",
             place, path);
}

void note_file(Program& program, const std::string& path) {
    if (program.options.on_file) program.options.on_file(path);
    std::error_code ignored;
    if (std::ranges::count(program.data_files, path) == 0 && std::filesystem::is_regular_file(path, ignored))
        program.data_files.push_back(path);
}

void check_settings(const Statement& statement, std::string_view owner, const std::vector<std::string>& known) {
    std::vector<std::string> dashed;
    dashed.reserve(known.size());
    for (const std::string& name : known) dashed.push_back("-" + name);
    for (const Setting& setting : statement.settings) {
        if (std::ranges::find(known, setting.name.text) != known.end()) continue;
        fail_at(setting.name, "{} has no option -{}; {}", owner, setting.name.text,
                suggest("-" + setting.name.text, dashed));
    }
}

Params::Params(Program& program, std::filesystem::path folder) : program_(program), folder_(std::move(folder)) {
    for (int slot = 0; slot < static_cast<int>(global_names.size()); ++slot) {
        variables_[std::string(global_names[slot])] = {
            .slot = slot,
            .varies = slot <= elapsed_slot || (slot >= clip_time_slot && slot < size_slot) ? Varies::with_time
                                                                                           : Varies::with_size};
    }
}

void Params::claim(const Word& name) {
    check_name(name);
    if (const auto known = variables_.find(name.text); known != variables_.end() && gives_way(known->second.slot))
        variables_.erase(known);
    if (variables_.contains(name.text) || texts_.contains(name.text))
        fail_at(name, "${} is already defined; choose another name", name.text);
    if (program_.params.size() + texts_.size() >= most_params)
        fail_at(name, "there are more than {} params", most_params);
}

void Params::define(const Word& name, Bounded value) {
    claim(name);
    variables_[name.text] = {static_cast<int>(global_names.size() + program_.params.size()), value.expression.length,
                             value.expression.varies};
    program_.constants.push_back(value.evaluate(program_.constants));
    program_.params.push_back(std::move(value));
}

void Params::declare(const Statement& statement, const std::vector<Override>& overrides) {
    const bool settable = statement.command.text == "param";
    if (statement.operands.size() != 2) {
        fail_at(statement.command, "write {}, with no spaces in the value outside parentheses",
                settable ? "param NAME DEFAULT [-min N] [-max N] [-help \"TEXT\"]" : "let NAME VALUE");
    }
    check_settings(statement, statement.command.text, {"min", "max", "help"});
    const Word& name = statement.operands[0];
    claim(name);

    const Word& fallback = statement.operands[1];
    const Override* given = nullptr;
    if (settable) declared_.push_back(name.text);
    for (const Override& candidate : overrides) {
        if (!settable || candidate.name.text != name.text) continue;
        *candidate.used = true;
        given = &candidate;
    }
    const Range range{limit(statement, "min", Bounded{}.range.min), limit(statement, "max", Bounded{}.range.max)};
    if (range.min > range.max) fail_at(name, "-min is above -max; swap them");
    if (is_text(fallback)) {
        if (given != nullptr && given->track)
            fail_at(given->name, "holds text, which cannot change from frame to frame; give one string");
        texts_[name.text] = given != nullptr ? given->context->text(given->value) : Text{fallback, folder_};
        return;
    }
    const int length = expression(fallback).length;
    Bounded value = number(fallback, name.text, length, range);
    if (given != nullptr && given->track) {
        value = animated(*given, length, range);
    } else if (given != nullptr) {
        value = given->context->number(given->value, name.text, length, range);
    }
    define(name, std::move(value));
}

void Params::refuse_unknown(const Word& name) const {
    std::vector<std::string> known;
    known.reserve(variables_.size() + texts_.size());
    for (const auto& [other, variable] : variables_) known.push_back(other);
    for (const auto& [other, text] : texts_) known.push_back(other);
    fail_at(name, "no param '{}' is declared above; {}", name.text, suggest(name.text, known));
}

Expression Params::expression(const Word& word) const {
    return parse_expression(
        word,
        [&](const Word& name) {
            if (const auto found = variables_.find(name.text); found != variables_.end()) {
                note_reading(program_, found->second.slot);
                return found->second;
            }
            if (texts_.contains(name.text)) fail_at(name, "${} holds text, but a number is needed here", name.text);
            refuse_unknown(name);
        },
        program_.options);
}

Bounded Params::number(const Word& word, std::string_view what, int length, Range range, bool whole) const {
    Bounded bounded{expression(word), range, whole};
    const int given = bounded.expression.length;
    if (given != 1 && given != length) {
        fail_at(word, "{} takes {}, but '{}' has {}", what,
                length == 1 ? "one number" : fmt::format("{} numbers or one", length), word.text, given);
    }
    if (bounded.expression.varies != Varies::never) return bounded;
    const Value value = bounded.expression.evaluate(program_.constants);
    for (int part = 0; part < value.length; ++part) {
        const bool in_range = value[part] >= range.min && value[part] <= range.max;
        if (!in_range)
            fail_at(word, "{} is out of range: it is {}, and must be {}", what, to_string(value), describe(range));
        if (whole && value[part] != std::floor(value[part]))
            fail_at(word, "{} is {}, and must be a whole number", what, to_string(value));
    }
    return bounded;
}

std::string Params::existing_file(const Word& word) const {
    const Text name = text(word);
    std::string path = (name.folder / name.word.text).string();
    require_file(program_, path, name.word.place());
    return path;
}

Text Params::text(const Word& word) const {
    if (word.quoted || word.line == 0 || !word.text.starts_with('$')) return {word, folder_};
    Word name = word;
    name.text.erase(0, 1);
    if (const auto found = texts_.find(name.text); found != texts_.end()) return found->second;
    // Choices such as sobel's taps are numbers.
    if (!variables_.contains(name.text)) refuse_unknown(name);
    const Expression value = expression(word);
    if (value.varies != Varies::never)
        fail_at(word, "{} changes with the frame, which is not possible here", word.text);
    name.text = to_string(value.evaluate(program_.constants));
    return {name, folder_};
}

}  // namespace daub
