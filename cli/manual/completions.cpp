#include "cli/console.h"
#include "cli/manual/forms.h"
#include "core/numbers.h"
#include "core/replaced.h"
#include "core/suggest.h"
#include "engine/chain/styles.h"

namespace daub::cli {
namespace {

/// Whether the help lists every value, as in `low|mid|high`.
bool lists_its_values(const Argument& argument) {
    return argument.value.find('|') != std::string::npos &&
           argument.value.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789|") == std::string::npos;
}

std::string words_for(const Argument& argument) {
    if (argument.usual_values) return join(argument.usual_values(), " ");
    if (argument.value == "STYLE" || argument.names == "STYLE") return join(built_in_styles(), " ");
    return lists_its_values(argument) ? replaced(argument.value, "|", " ") : "";
}

bool is_option(const Argument& argument) { return argument.names.starts_with('-'); }

std::vector<Argument> arguments_of(const Command& command) {
    std::vector<Argument> arguments;
    for (const ArgumentGroup& group : command.groups)
        arguments.insert(arguments.end(), group.arguments.begin(), group.arguments.end());
    return arguments;
}

std::string fish_word(const std::string& text) {
    return "'" + replaced(replaced(text, "\\", "\\\\"), "'", "\\'") + "'";
}

}  // namespace

void print_bash_completion(const std::vector<Command>& commands) {
    std::string names;
    std::string cases;
    for (const Command& command : commands) {
        names += command.name + " ";
        std::string options;
        std::string positionals;
        for (const Argument& argument : arguments_of(command)) {
            if (!is_option(argument)) {
                positionals += words_for(argument);
                continue;
            }
            options += replaced(argument.names, ",", " ") + " ";
            if (argument.value.empty()) continue;
            for (const std::string& name : split_list(argument.names))
                cases += fmt::format("        {}:{}:*) words='{}' ;;\n", command.name, name, words_for(argument));
        }
        cases += fmt::format("        {0}:*:-*) words='{1}--help' ;;\n        {0}:*) words='{2}' ;;\n", command.name,
                             options, positionals);
    }
    print(R"(_daub() {{
    local command=${{COMP_WORDS[1]}} current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words=
    # Bash splits --name=value into three words.
    if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=${{COMP_WORDS[COMP_CWORD - 2]}}; fi
    [[ $command != farm || " ${{COMP_WORDS[*]:0:COMP_CWORD}} " != *" -- "* ]] || command=run
    case $command:$previous:$current in
{}    esac
    ((COMP_CWORD > 1)) || words='{}--help --version'
    COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -o default -F _daub daub
)",
          cases, names);
}

void print_fish_completion(const std::vector<Command>& commands) {
    print("complete -c daub -l help\ncomplete -c daub -n __fish_use_subcommand -l version\n");
    for (const Command& command : commands) {
        print("complete -c daub -f -n __fish_use_subcommand -a {} -d {}\n", command.name, fish_word(command.summary));
        for (const Argument& argument : arguments_of(command)) {
            const std::string words = fish_word(words_for(argument));
            print("complete -c daub -n '__fish_seen_subcommand_from {}'", command.name);
            if (!is_option(argument)) {
                print(" -a {}\n", words);
                continue;
            }
            for (const std::string& name : split_list(argument.names))
                print(" {} {}", name.starts_with("--") ? "-l" : "-s", name.substr(name.find_first_not_of('-')));
            if (!argument.value.empty()) print(" {} -a {}", lists_its_values(argument) ? "-x" : "-r", words);
            print(" -d {}\n", fish_word(argument.help));
        }
    }
}

}  // namespace daub::cli
