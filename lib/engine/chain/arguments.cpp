#include "engine/chain/arguments.h"

#include "core/choices.h"
#include "core/suggest.h"

namespace daub {

namespace {

void parse_argument(StepArgument& argument, const Word& word, const Scope& scope, Program& program) {
    const Word given = scope.params.text(word).word;
    if (given.text.empty()) return;
    const std::vector<std::string>& names = argument.option->choices;
    // A file option with built-in choices takes a bare word as one of those.
    if (!names.empty() && given.text.find_first_of("./") == std::string::npos) {
        const std::optional<int> found = find_choice(given.text, names);
        if (!found)
            fail_at(given, "'{}' is not built in; choose from {}, or name a file with its extension", given.text,
                    join(names));
        argument.parsed = argument.option->parse(names[*found]);
        return;
    }
    if (argument.option->kind == OptionKind::file) {
        program.data_files.push_back(scope.params.existing_file(word));
        argument.parsed = argument.option->parse(program.data_files.back());
        return;
    }
    try {
        argument.parsed = argument.option->parse(given.text);
    } catch (const Error& error) {
        fail_at(given, "-{}: {}", argument.option->name, error.what());
    }
}

void set_argument(StepArgument& argument, const Word& word, Scope& scope, Program& program) {
    const Option& option = *argument.option;
    if (option.kind == OptionKind::texture) {
        const Text name = scope.params.text(word);
        if (option.required || (name.word.text != "none" && !scope.textures.is_absent(name.word.text)))
            argument.version = scope.textures.read_or_open(name);
    } else if (option.kind == OptionKind::lut) {
        // An empty name leaves the pass out, so that a style can offer a LUT without needing one.
        if (scope.params.text(word).word.text.empty()) return;
        argument.lut = static_cast<int>(program.lut_files.size());
        program.lut_files.push_back(scope.params.existing_file(word));
    } else if (option.parse != nullptr) {
        parse_argument(argument, word, scope, program);
    } else if (option.kind == OptionKind::choice) {
        argument.value = {Expression::of({1.0 * choose(scope.params.text(word).word, option.name, option.choices)})};
    } else if (option.kind == OptionKind::integer && option.max == 1 && (word.text == "true" || word.text == "false")) {
        argument.value = {Expression::of({word.text == "true" ? 1.0 : 0.0})};
    } else {
        argument.value = scope.params.number(word, "-" + option.name, option.fallback.length, {option.min, option.max},
                                             option.kind == OptionKind::integer);
    }
}

bool is_given(const Statement& statement, const std::string& option, const Scope& scope) {
    const Word* word = statement.find(option);
    return word != nullptr && !scope.params.text(*word).word.text.empty();
}

void load_argument(StepArgument& argument, const Statement& statement, const Scope& scope, Program& program) {
    const auto text_of = [&](const Option& option) -> std::string {
        if (!is_given(statement, option.name, scope)) return "";
        const Word& word = *statement.find(option.name);
        return option.kind == OptionKind::file ? scope.params.existing_file(word) : scope.params.text(word).word.text;
    };
    const std::string path = text_of(*argument.option);
    if (path.empty()) return;
    program.data_files.push_back(path);
    argument.parsed =
        argument.option->load({path, text_of, [&](const std::string& file) { note_file(program, file); }});
}

void bind(StepArgument& argument, const Statement& statement, Scope& scope, Program& program) {
    const Option& option = *argument.option;
    Word implied = statement.command;
    implied.text = option.default_texture + option.default_value;
    if (!option.default_file.empty()) {
        require_file(program, option.default_file, option.help);
        argument.version = add_file_version(program, option.default_file, option.default_file, option.help);
    } else if (const Word* word = statement.find(option.name)) {
        option.load != nullptr ? load_argument(argument, statement, scope, program)
                               : set_argument(argument, *word, scope, program);
    } else if (!option.default_value.empty()) {
        // The chain may have its own meaning for a global's name.
        argument.value = Params(program, {})
                             .number(implied, option.name, option.fallback.length, {option.min, option.max},
                                     option.kind == OptionKind::integer);
    } else if (!implied.text.empty()) {
        if (!is_given(statement, option.unless, scope)) set_argument(argument, implied, scope, program);
    } else if (option.required) {
        fail_at(statement.command, "{0} needs -{1}; see daub filters {0}", statement.command.text, option.name);
    }
}

std::vector<std::string> names_of(const std::vector<Option>& options) {
    std::vector<std::string> names;
    names.reserve(options.size());
    for (const Option& option : options) names.push_back(option.name);
    return names;
}

}  // namespace

void bind_arguments(Step& step, const Statement& statement, Scope& scope, Program& program) {
    std::vector<std::string> known = names_of(step.filter->options);
    for (const Option& option : common_options()) known.push_back(option.name);
    // Files come first, since they say which other options there are.
    for (std::size_t index = 0; index < step.filter->options.size(); ++index) {
        const OwnOptions own_options = step.arguments[index].option->own_options;
        if (own_options == nullptr) continue;
        bind(step.arguments[index], statement, scope, program);
        if (!step.arguments[index].parsed) continue;
        for (const Option& option : own_options(step.arguments[index].parsed.get())) {
            step.arguments.push_back({.option = &option, .value = {Expression::of(option.fallback)}});
            if (option.default_file.empty()) known.push_back(option.name);
        }
    }
    check_settings(statement, step.filter->name, known);
    for (StepArgument& argument : step.arguments) {
        if (argument.option->own_options == nullptr) bind(argument, statement, scope, program);
        if (argument.option->required && argument.version >= 0 && program.versions[argument.version].optional)
            step.may_lack_a_pass = true;
    }
}

}  // namespace daub
