#include "cli/commands/manual.h"

#include <memory>

#include "chain/styles.h"
#include "cli/console.h"
#include "cli/values.h"
#include "core/numbers.h"
#include "core/suggest.h"

namespace daub::cli {
namespace {

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

/// The zero-width start keeps a line from being taken for a request.
std::string roff(const std::string& text) {
    return "\\&" + replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq");
}

void print_man_page(const std::vector<Command>& commands) {
    print(".TH DAUB 1 \"\" \"daub {}\"\n.SH NAME\ndaub \\- stylize video, frame sequences and G-buffer dumps\n",
          DAUB_VERSION);
    print(".SH SYNOPSIS\n.B daub\n.I command\n.RI [ option ]...\n.SH COMMANDS\n");
    for (const Command& command : commands) {
        print(".SS daub {}\n{}.\n", command.name, roff(command.summary));
        for (const ArgumentGroup& group : command.groups) {
            for (const Argument& argument : group.arguments)
                print(".TP\n\\fB{}\\fR {}\n{}\n", roff(replaced(argument.names, ",", ", ")), roff(argument.value),
                      roff(argument.help));
        }
        print(".PP\n.nf\n");
        for (const std::string& example : command.examples) print("{}\n", roff(example));
        print(".fi\n");
    }
    print(".SH STYLES\n");
    for (const std::string& style : built_in_styles())
        print(".TP\n.B {}\n{}\n", roff(style), roff(describe_style(style).summary));
    print(
        ".SH EXIT STATUS\n0 done; 1 a difference was found; 2 wrong usage or style; 3 bad input; 4 output not "
        "written;\n"
        "5 device missing or failed; 128+N signal N.\n.SH SEE ALSO\nThe manual in share/doc/daub under the install "
        "prefix.\n");
}

/// The words that an option's value may be; none if it is anything else.
std::string choices_of(const Argument& argument) {
    if (argument.value == "STYLE") return join(built_in_styles(), " ");
    const bool is_list = argument.value.find('|') != std::string::npos &&
                         argument.value.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789|") == std::string::npos;
    return is_list ? replaced(argument.value, "|", " ") : "";
}

std::vector<Argument> options_of(const Command& command) {
    std::vector<Argument> options;
    for (const ArgumentGroup& group : command.groups) {
        for (const Argument& argument : group.arguments) {
            if (argument.names.starts_with('-')) options.push_back(argument);
        }
    }
    return options;
}

void print_bash_completion(const std::vector<Command>& commands) {
    std::string names;
    std::string values;
    std::string options;
    for (const Command& command : commands) {
        names += command.name + " ";
        std::string own;
        for (const Argument& option : options_of(command)) {
            own += replaced(option.names, ",", " ") + " ";
            if (choices_of(option).empty()) continue;
            for (const std::string& name : split_list(option.names))
                values += fmt::format("        {}:{}:*) words='{}' ;;\n", command.name, name, choices_of(option));
        }
        options += fmt::format("        {}:*:-*) words='{}--help' ;;\n", command.name, own);
    }
    print(R"(_daub() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} words=
    case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}:$current in
{}{}    esac
    ((COMP_CWORD > 1)) || words='{}--help --version'
    COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -o default -F _daub daub
)",
          values, options, names);
}

void print_fish_completion(const std::vector<Command>& commands) {
    const auto quoted = [](const std::string& text) {
        return "'" + replaced(replaced(text, "\\", "\\\\"), "'", "\\'") + "'";
    };
    for (const Command& command : commands) {
        print("complete -c daub -f -n __fish_use_subcommand -a {} -d {}\n", command.name, quoted(command.summary));
        for (const Argument& option : options_of(command)) {
            print("complete -c daub -n '__fish_seen_subcommand_from {}'", command.name);
            for (const std::string& name : split_list(option.names))
                print(" {} {}", name.starts_with("--") ? "-l" : "-s", name.substr(name.find_first_not_of('-')));
            print("{} -d {}\n", option.value.empty() ? "" : " -r -a " + quoted(choices_of(option)),
                  quoted(option.help));
        }
    }
}

}  // namespace

Command manual_command(const std::vector<Command>& commands) {
    const auto form = std::make_shared<std::size_t>();
    return {.name = "manual",
            .summary = "Print the man page, or a shell's completions",
            .groups = {{"Options",
                        {{.names = "FORM",
                          .help = "man, bash or fish",
                          .take = [form](const auto& text) { *form = parse_choice(text, {"man", "bash", "fish"}); },
                          .required = true}}}},
            .examples = {"daub manual man | man -l -", "source <(daub manual bash)"},
            .run = [form, &commands] {
                std::array{print_man_page, print_bash_completion, print_fish_completion}.at (*form)(commands);
            }};
}

}  // namespace daub::cli
