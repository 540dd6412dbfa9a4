#include "cli/accept_command.h"

#include <algorithm>

#include "core/glob.h"
#include "job/farm/shell_word.h"

namespace daub::cli {
namespace {

/// Their files exist by then, and would stop the command or be replaced. The last two are given anew.
constexpr auto left_out = std::to_array<std::string_view>(
    {"--output", "--format", "--hashes", "--dump", "--save-state", "--report", "--golden-report", "--junit", "--html",
     "--heat-maps", "--json", "--overwrite", "--accept", "--select"});

}  // namespace

AcceptCommand::AcceptCommand(std::string name, const std::vector<std::string>& words,
                             const std::vector<OptionShape>& known)
    : name_(std::move(name)) {
    try {
        options_ = split_options(words, known);
    } catch (const Error&) {
        // The parser takes a few odd forms more, such as `--json=true`. Those commands must still run.
        return;
    }
    std::erase_if(options_, [](const GivenOption& option) { return std::ranges::count(left_out, option.flag) > 0; });
    const auto is_pipe = [](const GivenOption& option) { return option.flag.empty() && option.value == "-"; };
    if (std::ranges::any_of(options_, is_pipe)) options_.clear();
}

std::string AcceptCommand::for_test(const ClipVerdict& test) const {
    if (options_.empty()) return "";
    std::vector<GivenOption> options = options_;
    if (!test.job.empty()) options.push_back({.flag = "--select", .value = literal_glob(test.job)});
    options.push_back({.flag = "--accept", .value = literal_glob(test.name)});
    std::string command = "daub " + name_;
    for (const std::string& word : words_of(options)) command += " " + shell_word(word);
    return command;
}

}  // namespace daub::cli
