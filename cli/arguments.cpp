#include "cli/arguments.h"

#include <algorithm>
#include <stdexcept>

#include "core/suggest.h"
#include "job/options/values.h"

namespace daub::cli {
namespace {

Argument argument_for(const RunOption& option, RunRequest& request) {
    return {.names = option.names,
            .value = option.access.words.empty() ? option.value : join(option.access.words, "|"),
            .help = option.help,
            .take = [take = option.access.take, &request](const std::string& text) { take(request, text); },
            .required = option.required,
            .repeats = option.access.repeats,
            .usual_values = option.usual_values,
            .is_in_order = option.access.is_in_order};
}

ArgumentGroup arguments_for(const OptionGroup& declared, RunRequest& request) {
    ArgumentGroup group{declared.title};
    for (const RunOption& option : declared.options) group.arguments.push_back(argument_for(option, request));
    return group;
}

}  // namespace

std::function<void(const std::string&)> into(std::string& text) {
    return [&text](const std::string& value) { text = not_empty(value); };
}

std::function<void(const std::string&)> into(std::vector<std::string>& texts) {
    return [&texts](const std::string& value) { texts.push_back(not_empty(value)); };
}

std::function<void(const std::string&)> into(bool& flag) {
    return [&flag](const std::string&) { flag = true; };
}

Argument json_argument(bool& json) { return {"--json", "", "Print JSON", into(json)}; }

Argument one_frame_argument(std::string& input) {
    return {.names = "INPUT",
            .help = "A video, an image or a sequence; the first of --frames is taken",
            .take = into(input),
            .required = true};
}

Argument option_argument(std::string_view flag, RunRequest& request) {
    const RunOption* option = find_run_option(flag);
    if (option == nullptr) throw std::logic_error(fmt::format("{} is not declared", flag));
    return argument_for(*option, request);
}

ArgumentGroup option_arguments(Topic topic, RunRequest& request) {
    return arguments_for(*std::ranges::find(run_options(), topic, &OptionGroup::topic), request);
}

std::vector<OptionShape> shapes_of(const std::vector<ArgumentGroup>& groups) {
    std::vector<OptionShape> shapes;
    for (const ArgumentGroup& group : groups) {
        for (const Argument& argument : group.arguments)
            shapes.push_back({.names = argument.names, .value = argument.value, .repeats = argument.repeats});
    }
    return shapes;
}

void note_scene(RunRequest& request) {
    if (!request.job.source.gbuffer.scene.file.empty()) request.program.has_scene = true;
}

std::shared_ptr<const Program> compile_telling(const ProgramOptions& options, const Notify& notify) {
    auto program = compile(options);
    for (const std::string& notice : notices_of(*program)) notify(notice);
    return program;
}

std::vector<ArgumentGroup> with_source_arguments(std::vector<ArgumentGroup> groups, RunRequest& request) {
    for (const OptionGroup& declared : input_options())
        groups.insert(declared.topic == Topic::input ? groups.begin() + 1 : groups.end(),
                      arguments_for(declared, request));
    return groups;
}

}  // namespace daub::cli
