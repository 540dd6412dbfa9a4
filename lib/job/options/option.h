#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "job/json.h"
#include "job/options/request.h"
#include "job/options/words.h"

namespace daub {

/// What an option can change. `pixels` comes first so that an option which does not say is taken to change them.
enum class Effect {
    pixels,    ///< checkpoints and pieces record it
    encoding,  ///< only how finished pixels are stored; pieces record it
    none,
};

enum class InFarm {
    shared,   ///< every task is given it as it was typed
    planned,  ///< the plan works out each task's own
    refused,
};

/// How an option's value gets into a request and out again. fields.h makes the usual ones.
struct Access {
    /// Called for each value, in order; a flag's is empty. Throws a usage error that does not name the option.
    std::function<void(RunRequest&, const std::string&)> take;
    std::function<Json(const RunRequest&)> show;
    bool repeats = false;
    std::vector<std::string> words;  ///< all that it takes, if it is a choice
    bool is_in_order = false;        ///< its place among the other such options of a command line matters
};

/// A line in checkpoints and pieces. Options that give the same name share the line.
struct Record {
    std::string name;                                    ///< by default the flag; a new one starts with `--`
    std::function<std::string(const RunRequest&)> text;  ///< by default made from what `show` gives
};

/// The one declaration of an option of `daub run`. Help, parsing, reports, checkpoints, pieces and farms follow it.
struct RunOption {
    /// For `key`: a report leaves the option out.
    static constexpr const char* unreported = "";
    /// For `key`: `show` gives an object, whose members go into the report one by one.
    static constexpr const char* several_keys = "*";

    std::string names;  ///< "-s,--style", or a bare word for a positional
    std::string value;  ///< what the help calls its value; empty for a flag, a positional or a choice
    std::string help;
    Effect effect = Effect::pixels;
    Access access;
    bool required = false;
    bool names_files = false;        ///< recorded without their folders, which differ between machines
    std::optional<std::string> key;  ///< in a report's settings; by default `bit_depth` for `--bit-depth`
    Record record;
    InFarm farm = InFarm::shared;
    std::function<std::vector<std::string>()> usual_values;  ///< for completions

    /// The long name.
    [[nodiscard]] std::string flag() const { return long_name(names); }
};

/// In the order of the help.
enum class Topic {
    general,
    timeline,
    input,
    framing,
    output,
    delivery,
    review,
    state,
    device,
    inspection,
    golden,
    mattes,
    gbuffer,
    scene,
    color,
    tags
};

struct OptionGroup {
    Topic topic = Topic::general;
    std::string title;
    std::vector<RunOption> options;
};

using OptionTable = std::vector<OptionGroup>;

/// Every option of a run, by topic.
const OptionTable& run_options();

/// Those of them that say how an input is read, which other commands take too.
OptionTable input_options();

/// Null if no option has this long name.
const RunOption* find_run_option(std::string_view flag);

}  // namespace daub
