#pragma once

#include <functional>
#include <string>
#include <vector>

namespace daub::cli {

/// One option or positional argument. Commands declare these as data, so that only the parser compiles CLI11.
struct Argument {
    std::string names;  ///< "-s,--style", or a bare word for a positional
    std::string value;  ///< what the help calls its value; empty for a flag or a positional
    std::string help;
    /// Called for each value, in order. Throws a usage error, to which the parser adds the option's name.
    std::function<void(const std::string&)> take;
    bool required = false;
    bool repeats = false;
    /// For completions, where `value` does not list them.
    std::function<std::vector<std::string>()> usual_values;
    /// An option that, when given, lets a required one be left out.
    std::string waived_by;
    /// It is taken when the parser meets it, and not in the order of the declarations.
    bool is_in_order = false;
};

/// Gives it a value, and adds its name to an error.
void deliver(const Argument& argument, const std::string& value);

struct ArgumentGroup {
    std::string title;
    std::vector<Argument> arguments;
};

struct Command {
    std::string name;
    std::string summary;
    std::vector<ArgumentGroup> groups;
    std::vector<std::string> examples;
    /// Owns whatever the arguments write to.
    std::function<void()> run;
    /// If set, is given the words that followed the command's name, before `run` is called.
    std::function<void(std::vector<std::string>)> take_words;
};

Command bench_command();
Command carry_command();
Command check_command();
Command compare_command();
Command devices_command();
Command farm_command();
Command gallery_command();
Command join_command();
Command filters_command();
Command lut_command();
Command matte_command();
Command models_command();
Command pick_command();
Command probe_command();
Command run_command();
Command styles_command();

/// Gives the arguments to the command that they name and returns it; null when help or the version was printed.
const Command* parse_command_line(const std::vector<Command>& commands, int argc, const char* const* argv);

}  // namespace daub::cli
