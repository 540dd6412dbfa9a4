#include <deque>

#include "chain/chain_file.h"
#include "chain/textures.h"
#include "core/limits.h"
#include "core/suggest.h"

namespace daub {

namespace {

using Overrides = std::vector<Params::Override>;

/// One chain file as it is being compiled.
struct Scope {
    Params params;
    Textures textures;
    std::filesystem::path folder;
};

void append_names(const std::vector<Option>& options, std::vector<std::string>& names) {
    for (const Option& option : options) names.push_back(option.name);
}

int choose(const Word& word, std::string_view option, const std::vector<std::string>& choices) {
    const auto found = std::ranges::find(choices, word.text);
    if (found == choices.end()) fail_at(word, "-{} cannot be '{}'; choose from {}", option, word.text, join(choices));
    return static_cast<int>(found - choices.begin());
}

void parse_argument(StepArgument& argument, const Word& word, const Scope& scope, Program& program) {
    const Word given = scope.params.text(word).word;
    if (given.text.empty()) return;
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
        const Word name = scope.params.text(word).word;
        if (option.required || (name.text != "none" && !scope.textures.is_absent(name.text)))
            argument.version = scope.textures.read(name, true);
    } else if (option.kind == OptionKind::lut) {
        // An empty name leaves the pass out, so that a style can offer a LUT without needing one.
        if (scope.params.text(word).word.text.empty()) return;
        argument.lut = static_cast<int>(program.lut_files.size());
        program.lut_files.push_back(scope.params.existing_file(word));
    } else if (option.parse != nullptr) {
        parse_argument(argument, word, scope, program);
    } else if (option.kind == OptionKind::choice) {
        argument.value = {Expression::of({1.0 * choose(scope.params.text(word).word, option.name, option.choices)})};
    } else {
        argument.value = scope.params.number(word, "-" + option.name, option.fallback.length, {option.min, option.max},
                                             option.kind == OptionKind::integer);
    }
}

class Compiler {
public:
    explicit Compiler(const ProgramOptions& options) : options_(options), command_line_(program_, {}) {}

    Program run() {
        if (options_.styles.empty()) fail(Fault::usage, "no style is given; add -s STYLE (daub styles lists them)");
        std::deque<bool> used(options_.sets.size());
        Overrides overrides;
        for (const auto& [name, value] : options_.sets) {
            const std::string option = fmt::format("--set {}={}", name, value);
            overrides.push_back({command_line_word(name, option), command_line_word(value, option), &command_line_,
                                 &used[overrides.size()]});
        }
        int picture = add_version(program_, {.origin = Version::Origin::source, .name = "source"});
        std::vector<std::string> declared;
        for (const std::string& style : options_.styles) {
            picture = expand(command_line_word(style, "style"), {}, picture, 0, overrides);
            for (const std::string& name : finished_.back()->params.declared()) declared.push_back(name);
        }
        for (const Params::Override& given : overrides) {
            if (!*given.used)
                fail_at(given.name, "{} has no param '{}'; {}", join(options_.styles, " + "), given.name.text,
                        suggest(given.name.text, declared));
        }
        program_.outputs.push_back(picture);
        for (const std::string& name : options_.dumps) program_.outputs.push_back(find_dump(name));
        program_.options = options_;
        mark_versions(program_);
        return std::move(program_);
    }

private:
    /// Adds a style's steps and returns its `dest`.
    int expand(const Word& style, const std::filesystem::path& folder, int source, int dest_shape,
               const Overrides& overrides) {
        const ChainFile file = load_chain(style, folder);
        std::error_code ignored;
        const std::string identity =
            file.path.empty() ? file.name : std::filesystem::weakly_canonical(file.path, ignored).string();
        if (std::ranges::find(open_, identity) != open_.end())
            fail_at(style, "'{}' uses itself; remove this line", file.name);
        if (open_.size() >= max_nesting) fail_at(style, "styles use each other more than {} deep", max_nesting);
        text_bytes_ += file.text.size();
        if (text_bytes_ > 4 * max_source_text_bytes)
            fail_at(style, "the styles used add up to more than 16 MB of text");
        if (!file.path.empty()) program_.chain_files.push_back(file.name);

        open_.push_back(identity);
        const std::filesystem::path home = file.path.parent_path();
        auto scope = std::make_unique<Scope>(Scope{{program_, home}, {program_, source, dest_shape}, home});
        for (const Statement& statement : file.chain.statements) add(statement, *scope, overrides);
        open_.pop_back();
        finished_.push_back(std::move(scope));
        return finished_.back()->textures.finish(file.chain.end);
    }

    void add(const Statement& statement, Scope& scope, const Overrides& overrides) {
        const std::string& command = statement.command.text;
        if (command == "param" || command == "let") {
            scope.params.declare(statement, overrides);
        } else if (command == "texture") {
            scope.textures.declare(statement, scope.params);
        } else if (command == "use") {
            add_use(statement, scope);
        } else if (const Filter* filter = find_filter(command)) {
            add_filter(*filter, statement, scope);
        } else {
            std::vector<std::string> known{"param", "let", "texture", "use", "end"};
            for (const Filter& other : all_filters()) known.push_back(other.name);
            fail_at(statement.command, "there is no filter '{}'; {}", command, suggest(command, known));
        }
    }

    void add_filter(const Filter& filter, const Statement& statement, Scope& scope) {
        if (statement.operands.size() != 2) {
            fail_at(statement.operands.size() > 2 ? statement.operands[2] : statement.command,
                    "write {} IN OUT [-name value]...", filter.name);
        }
        std::vector<std::string> known;
        append_names(filter.options, known);
        append_names(common_options(), known);
        check_settings(statement, filter.name, known);
        Step step = make_step(filter, statement.command, scope.textures.read(statement.operands[0]));
        for (StepArgument& argument : step.arguments) {
            if (const Word* word = statement.find(argument.option->name)) {
                set_argument(argument, *word, scope, program_);
            } else if (!argument.option->default_texture.empty()) {
                Word implied = statement.command;
                implied.text = argument.option->default_texture;
                set_argument(argument, implied, scope, program_);
            } else if (argument.option->required) {
                fail_at(statement.command, "{} needs -{}; see daub filters {}", filter.name, argument.option->name,
                        filter.name);
            }
        }
        finish_step(std::move(step), statement, scope);
    }

    void add_use(const Statement& statement, Scope& scope) {
        if (statement.operands.size() != 3) fail_at(statement.command, "write use STYLE IN OUT [-param value]...");
        const int in = scope.textures.read(statement.operands[1]);
        std::vector<std::string> known;
        append_names(common_options(), known);
        bool used = false;
        Overrides overrides;
        for (const auto& [name, value] : statement.settings) {
            if (std::ranges::find(known, name.text) == known.end())
                overrides.push_back({name, value, &scope.params, &used});
        }
        const Text style = scope.params.text(statement.operands[0]);
        const int result = expand(style.word, style.folder, in, scope.textures.shape(statement.operands[2]), overrides);
        for (const std::string& name : finished_.back()->params.declared()) known.push_back(name);
        check_settings(statement, style.word.text, known);
        Step step = make_step(*find_filter("copy"), statement.command, result);
        step.fades_from = in;
        finish_step(std::move(step), statement, scope);
    }

    /// Applies the options that every line takes, and writes OUT.
    void finish_step(Step step, const Statement& statement, Scope& scope) {
        if (const Word* strength = statement.find("strength"))
            step.strength = scope.params.number(*strength, "-strength", 1, {0, 1});
        if (const Word* mask = statement.find("mask")) step.mask = scope.textures.read(*mask, true);
        const Word* quality = statement.find("quality");
        const bool faded_out = step.strength && step.strength->expression.varies == Varies::never &&
                               step.strength->evaluate(program_.slots({1, 1}, 0, 0))[0] == 0;
        const bool lacks_lut = std::ranges::any_of(step.arguments, [](const StepArgument& argument) {
            return argument.option->kind == OptionKind::lut && argument.lut < 0;
        });
        if ((quality != nullptr && !includes_quality(scope.params.text(*quality).word)) || faded_out || lacks_lut) {
            step = make_step(*find_filter("copy"), statement.command, step.fades_from);
        }
        step.out = scope.textures.write(statement.operands.back());
        program_.steps.push_back(std::move(step));
    }

    [[nodiscard]] bool includes_quality(const Word& list) const {
        bool included = false;
        Word level = list;
        for (std::size_t start = 0; start <= list.text.size();) {
            const std::size_t end = std::min(list.text.find(',', start), list.text.size());
            level.text = list.text.substr(start, end - start);
            std::erase(level.text, ' ');
            included =
                choose(level, "quality", {"low", "mid", "high"}) == static_cast<int>(options_.quality) || included;
            start = end + 1;
        }
        return included;
    }

    /// The input's own textures come first, then those of the last style that has the name.
    int find_dump(const std::string& name) {
        const Word word = command_line_word(name, "--dump " + name);
        if (name == "source" || name == "linear" || find_pass(name)) return Textures(program_, 0, 0).read(word);
        std::vector<std::string> known;
        for (auto scope = finished_.rbegin(); scope != finished_.rend(); ++scope) {
            if ((*scope)->textures.holds(name)) return (*scope)->textures.read(word);
            for (const std::string& other : (*scope)->textures.names()) {
                if ((*scope)->textures.holds(other) && std::ranges::find(known, other) == known.end())
                    known.push_back(other);
            }
        }
        fail_at(word, "the style writes no texture '{}'; {}", name, suggest(name, known));
    }

    const ProgramOptions& options_;
    Program program_;
    Params command_line_;
    std::vector<std::string> open_;
    std::vector<std::unique_ptr<Scope>> finished_;
    std::size_t text_bytes_ = 0;
};

}  // namespace

std::shared_ptr<const Program> compile(const ProgramOptions& options) {
    return std::make_shared<const Program>(Compiler(options).run());
}

}  // namespace daub
