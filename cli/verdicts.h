#pragma once

#include <filesystem>

#include "cli/command.h"
#include "tools/compare/comparison.h"

namespace daub::cli {

/// What `compare` and `run --golden` share.
struct VerdictSettings {
    CompareOptions options;
    std::string json_path;
    std::string junit_path;
    std::string html_path;
    bool json = false;  ///< on standard output, in place of the text
    std::vector<std::string> rules_paths;

    [[nodiscard]] std::vector<std::string> report_paths() const { return {json_path, junit_path, html_path}; }
    /// Whether any of the options was given.
    [[nodiscard]] bool any() const;
};

/// The thresholds and reports. `json_name` is the option for the JSON file.
std::vector<Argument> verdict_arguments(VerdictSettings& settings, const std::string& json_name);

/// Completes the options, and refuses reports that cannot be written before any work is done.
void prepare_verdicts(VerdictSettings& settings, int threads, bool overwrite);

/// Equal for two spellings of one report's path; empty for none.
std::filesystem::path report_key(const std::string& path);

/// The tests of one comparison or job.
struct VerdictGroup {
    const VerdictSettings* settings = nullptr;
    std::vector<ClipVerdict> clips;
};

/// Prints and writes them. Groups that name the same report share it. Throws if any failed.
void deliver_verdicts(const std::vector<VerdictGroup>& groups);

}  // namespace daub::cli
