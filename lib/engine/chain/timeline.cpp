#include "engine/chain/timeline.h"

#include <algorithm>

#include "engine/chain/params.h"
#include "engine/chain/textures.h"

namespace daub {
namespace {

int read_matte(Program& program, const std::string& name, const std::string& option) {
    const Word word = command_line_word(name == "matte" ? name : "matte." + name, option);
    if (!is_name(name))
        fail_at(word, "'{}' is not the name of a matte; add --matte NAME=SPEC, and give that NAME or 'matte'", name);
    return Textures(program, 0, 0).read(word);
}

Bounded share_from(Program& program, const std::string& text, const std::string& option) {
    return Params(program, {}).number(command_line_word(text, option), "the value", 1, {0, 1});
}

/// Within each range, the style takes `fade` seconds to come and as long to go.
std::string envelope_of(const StyleUse& use) {
    std::string text = "0";
    for (const auto& [start, end] : use.during) {
        const double from = start - StyleUse::time_slack;
        const double to = std::min(end, StyleUse::for_ever) - StyleUse::time_slack;
        text += use.fade > 0 ? fmt::format("+smoothstep(0,{},min($clipTime-({}),{}-$clipTime))", use.fade, from, to)
                             : fmt::format("+($clipTime>={} and $clipTime<{})", from, to);
    }
    return fmt::format("min({},1)", text);
}

int add_step(Program& program, Step step) {
    step.out = add_version(program, {.name = "dest"});
    return program.steps.emplace_back(std::move(step)).out;
}

/// A step that goes from one version to another by its strength and mask.
Step blend(const std::string& option, int from, int to) {
    Step step = make_step(*find_filter("copy"), command_line_word("", option), to);
    step.fades_from = from;
    return step;
}

}  // namespace

int add_only_matte(Program& program, const StyleUse& use) {
    return use.only.empty() ? -1 : read_matte(program, use.only, "--only");
}

int finish_style(Program& program, const StyleUse& use, const StyleStart& start, int result) {
    const auto reads_only = [&](const Step& step) { return std::ranges::count(step.reads(), start.only) > 0; };
    // A style that has no use for a matte is kept to it.
    if (start.only >= 0 && std::ranges::none_of(std::span(program.steps).subspan(start.steps), reads_only)) {
        Step step = blend("--only", start.picture, result);
        step.mask = start.only;
        result = add_step(program, std::move(step));
    }
    if (!use.except.empty()) {
        Step step = blend("--except", result, start.picture);
        step.mask = read_matte(program, use.except, "--except");
        result = add_step(program, std::move(step));
    }
    if (!use.strength.empty()) {
        Step step = blend("--strength", start.picture, result);
        step.strength = share_from(program, use.strength, "--strength");
        result = add_step(program, std::move(step));
    }
    if (use.fade > 0 && use.during.empty())
        fail(Fault::usage, "--fade eases a style in and out of its --during; add that, such as --during 0-5");
    program.stints.push_back({.first_version = static_cast<int>(start.versions),
                              .end_version = static_cast<int>(program.versions.size()),
                              .during = use.during});
    if (use.during.empty()) return result;
    Step step = blend("--during", start.picture, result);
    step.strength = share_from(program, envelope_of(use), "--during");
    return add_step(program, std::move(step));
}

int add_wipe(Program& program, int source, int result) {
    constexpr double line_width = 3;
    Step step = make_step(*find_filter("wipe"), command_line_word("", "--wipe"), result);
    for (StepArgument& argument : step.arguments) {
        const std::string& name = argument.option->name;
        if (name == "before") argument.version = source;
        if (name == "at") argument.value = share_from(program, program.options.wipe, "--wipe");
        if (name == "line")
            argument.value = {
                Params(program, {}).expression(command_line_word(fmt::format("{}*$px", line_width), "--wipe"))};
    }
    return add_step(program, std::move(step));
}

void describe_stints(Program& program) {
    bool later_remembers = false;
    for (auto stint = program.stints.rbegin(); stint != program.stints.rend(); ++stint) {
        for (int index = stint->first_version; index < stint->end_version; ++index) {
            const Version& version = program.versions[index];
            const bool is_thing = version.pass == PassName::matte || version.pass == PassName::id;
            stint->reads_things |= version.live && version.origin == Version::Origin::pass && is_thing;
            later_remembers |= version.live && version.next_frame >= 0;
        }
        later_remembers |= std::ranges::any_of(program.steps, [&](const Step& step) {
            return stint->holds(step.out) && program.versions[step.out].live && step.filter->remembers;
        });
        stint->feeds_state = later_remembers;
    }
}

}  // namespace daub
