#include "cli/command.h"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "cli/console.h"
#include "core/error.h"
#include "core/suggest.h"
#include "job/options/words.h"

namespace daub::cli {
namespace {

constexpr const char* overview = "Stylizes video, frame sequences and images, with the same pixels on every machine.";
constexpr const char* overview_footer = R"(Examples:
  daub run gameplay.mp4 -s oil-paint -o painted.mp4
  daub styles
  daub run --help

Exit codes:
  0 done, 1 a difference was found, 2 wrong usage or style, 3 bad input,
  4 output not written, 5 device missing or failed, 70 a fault in daub, 128+N signal N)";

/// Leaves out CLI11's notation for counts and types, which says less than the help text does.
class HelpFormatter : public CLI::Formatter {
public:
    std::string make_option_opts(const CLI::Option* option) const override {
        const std::string value = option->get_type_name();
        return value.empty() ? "" : " " + value;
    }
};

CLI::Option* declare(CLI::App& app, const Argument& argument) {
    const bool positional = !argument.names.starts_with('-');
    if (!positional && argument.value.empty()) {
        return app.add_flag_callback(argument.names, [&argument] { deliver(argument, ""); }, argument.help);
    }
    const CLI::callback_t take = [&argument](const CLI::results_t& values) {
        for (const std::string& value : values) deliver(argument, value);
        return true;
    };
    CLI::Option* option = app.add_option(argument.names, take, argument.help)->type_name(argument.value);
    if (argument.value.starts_with('[')) option->expected(0, 1);
    if (argument.repeats) option->take_all();
    if (argument.is_in_order) option->trigger_on_parse();
    if (argument.repeats && positional) option->expected(1, -1)->allow_extra_args();
    return option->required(argument.required && argument.waived_by.empty());
}

void declare(CLI::App& parent, const Command& command) {
    CLI::App* app = parent.add_subcommand(command.name, command.summary)->group("Commands");
    app->footer("Examples:\n  " + join(command.examples, "\n  "));
    for (const ArgumentGroup& group : command.groups) {
        for (const Argument& argument : group.arguments) declare(*app, argument)->group(group.title);
    }
}

/// Said before any other complaint, since a misspelt option also makes a required one look missing.
void refuse_unknown(const CLI::App& app, const std::string& usage) {
    for (const std::string& word : app.remaining()) {
        if (word == "--") continue;
        std::vector<std::string> known;
        if (word.size() > 1 && word.starts_with('-')) {
            for (const CLI::Option* option : app.get_options()) {
                for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
            }
            fail(Fault::usage, "unknown option '{}'; {}", word,
                 suggest(word.substr(0, word.find('=')), known, fmt::format("see '{} --help'", usage)));
        }
        for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
        if (known.empty()) fail(Fault::usage, "unexpected argument '{}'; see '{} --help'", word, usage);
        fail(Fault::usage, "unknown command '{}'; {}", word, suggest(word, known));
    }
}

std::string complaint_of_missing(const CLI::App& app, const Command& command) {
    for (const ArgumentGroup& group : command.groups) {
        for (const Argument& argument : group.arguments) {
            const std::string name = long_name(argument.names);
            if (!argument.waived_by.empty() && app.count(name) + app.count(argument.waived_by) == 0)
                return name + " is required";
        }
    }
    return "";
}

}  // namespace

void deliver(const Argument& argument, const std::string& value) {
    try {
        argument.take(value);
    } catch (const Error& error) {
        fail(error.fault(), "{}: {}", long_name(argument.names), error.what());
    }
}

const Command* parse_command_line(const std::vector<Command>& commands, int argc, const char* const* argv) {
    CLI::App app(overview, "daub");
    app.formatter(std::make_shared<HelpFormatter>());
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.allow_extras()->require_subcommand(0, 1)->footer(overview_footer);
    app.set_help_flag("-h,--help", "Print this help");
    app.set_version_flag("--version", "daub " DAUB_VERSION, "Print the version");
    for (const Command& command : commands) declare(app, command);

    std::string complaint;
    try {
        app.parse(argc, argv);
    } catch (const CLI::CallForVersion&) {
        print("{}\n", app.version());
        return nullptr;
    } catch (const CLI::CallForHelp&) {
        print("{}", app.help());
        return nullptr;
    } catch (const CLI::ParseError& error) {
        complaint = error.what();
    }
    refuse_unknown(app, "daub");
    if (app.get_subcommands().empty()) fail(Fault::usage, "a command is needed\n\n{}", app.help());
    const CLI::App& chosen = *app.get_subcommands().front();
    const std::string usage = "daub " + chosen.get_name();
    refuse_unknown(chosen, usage);
    const Command& command = *std::ranges::find(commands, chosen.get_name(), &Command::name);
    if (complaint.empty()) complaint = complaint_of_missing(chosen, command);
    if (!complaint.empty()) fail(Fault::usage, "{}; see '{} --help'", complaint, usage);
    if (command.take_words) command.take_words({std::find(argv + 1, argv + argc, command.name) + 1, argv + argc});
    return &command;
}

}  // namespace daub::cli
