#include "job/job_list.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "core/json_reader.h"
#include "core/suggest.h"

namespace daub {
namespace {

constexpr int job_file_version = 1;
/// The longest name of a folder, on Linux.
constexpr std::size_t longest_name = 255;

std::string checked_text(const JsonNode& node, std::string text) {
    if (text.empty()) node.refuse("is empty; fill it in, or leave it out");
    if (std::ranges::any_of(text, [](unsigned char letter) { return letter < ' '; }))
        node.refuse(R"(holds a control character, as \t or \n in a Windows path gives; write / between folders)");
    return text;
}

/// A string, or a list of them.
std::vector<std::string> texts_of(const JsonNode& node) {
    std::vector<std::string> texts;
    for (const JsonNode& item : node.is_array() ? node.items() : std::vector{node})
        texts.push_back(checked_text(item, item.text()));
    return texts;
}

/// What a job, or the defaults, say.
struct Layer {
    std::optional<std::vector<std::string>> inputs;
    std::optional<std::vector<std::string>> styles;
    std::vector<GivenOption> options;
};

GivenOption given(const std::string& flag, const std::string& value, const std::vector<OptionShape>& known) {
    return split_options({flag + "=" + value}, known).front();
}

Layer read_layer(const JsonNode& node, const std::vector<OptionShape>& known) {
    Layer layer;
    if (const auto input = node.find("input")) layer.inputs = texts_of(*input);
    if (const auto styles = node.find("styles")) layer.styles = texts_of(*styles);
    if (const auto output = node.find("output"))
        layer.options.push_back(given("--output", checked_text(*output, output->text()), known));
    if (const auto set = node.find("set")) {
        for (const auto& [name, value] : set->members())
            layer.options.push_back(given("--set", checked_text(value, name + "=" + value.as_typed()), known));
    }
    if (const auto args = node.find("args")) {
        const std::vector<GivenOption> options = read_options(*args, known);
        for (const GivenOption& option : options) {
            if (option.flag == "--jobs" || option.flag == "--select" || option.flag == "--watch")
                args->refuse(option.flag + " cannot stand in a job file; leave it out");
        }
        add_winning(layer.options, options);
    }
    return layer;
}

/// Goldens are kept in a folder of this name, which must lie below the one that was asked for.
std::string read_name(const JsonNode& job) {
    const JsonNode node = job.at("name");
    std::string name = checked_text(node, node.is_array() ? node.text() : node.as_typed());
    const auto is_unfit = [](const std::filesystem::path& part) {
        return part.empty() || part == "/" || part.string().starts_with('.') || part.string().size() > longest_name;
    };
    if (std::ranges::any_of(std::filesystem::path(name), is_unfit) || name.find("//") != std::string::npos)
        node.refuse(fmt::format("'{}' cannot be a folder's name; write it like intro or level-1/boss", name));
    return name;
}

JobEntry read_entry(const JsonNode& job, const Layer& defaults, const std::vector<OptionShape>& known) {
    JobEntry entry{.name = read_name(job)};
    try {
        job.allow_only({"name", "input", "output", "styles", "set", "args"});
        const Layer own = read_layer(job, known);
        const std::vector<std::string> none;
        for (const std::string& input : own.inputs.value_or(defaults.inputs.value_or(none)))
            entry.options.push_back({.value = input});
        if (entry.options.empty()) job.refuse(R"("input" is missing; add it)");
        for (const std::string& style : own.styles.value_or(defaults.styles.value_or(none)))
            entry.options.push_back(given("--style", style, known));
        add_winning(entry.options, defaults.options);
        add_winning(entry.options, own.options);
    } catch (const Error& error) {
        fail(error.fault(), "{} (job '{}')", error.what(), entry.name);
    }
    return entry;
}

}  // namespace

void add_winning(std::vector<GivenOption>& options, const std::vector<GivenOption>& later) {
    const auto param = [](const GivenOption& option) { return option.value.substr(0, option.value.find('=')); };
    for (const GivenOption& option : later) {
        std::erase_if(options, [&](const GivenOption& earlier) {
            if (earlier.flag != option.flag || option.flag.empty()) return false;
            return option.flag == "--set" ? param(earlier) == param(option) : !option.shape.repeats;
        });
        options.push_back(option);
    }
}

std::vector<JobEntry> read_job_list(const std::string& path, const std::vector<OptionShape>& known) {
    const JsonNode root = JsonNode::read_strict_file(path);
    if (const auto version = root.find("version"); version && version->number() != job_file_version)
        version->refuse(fmt::format("this daub reads version {}; write that, or use a later daub", job_file_version));
    root.allow_only({"version", "defaults", "jobs"});
    Layer defaults;
    if (const auto node = root.find("defaults")) {
        node->allow_only({"input", "output", "styles", "set", "args"});
        defaults = read_layer(*node, known);
    }
    std::vector<JobEntry> entries;
    std::set<std::string> names;
    for (const JsonNode& job : root.at("jobs").items()) {
        const std::string& name = entries.emplace_back(read_entry(job, defaults, known)).name;
        // Goldens get checked out on file systems that ignore case.
        if (!names.insert(lower_case(name)).second)
            job.refuse(fmt::format("an earlier job is called '{}' too; give each its own name", name));
    }
    if (entries.empty()) root.at("jobs").refuse("lists no job; add one");
    return entries;
}

}  // namespace daub
