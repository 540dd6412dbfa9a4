#pragma once

#include <functional>
#include <string>
#include <vector>

#include "job/options/words.h"
#include "tools/compare/comparison.h"

namespace daub {

/// An option that says what counts as a difference. The command line and rules files both take these.
struct ToleranceOption {
    OptionShape shape;
    std::string help;
    /// Reads a value, whose relative paths start at `folder`. Throws an error that does not name the option.
    std::function<OptionChange(const std::string& value, const std::string& folder)> read;
};

const std::vector<ToleranceOption>& tolerance_options();

/// Throws an error that names the file and the place in it.
std::vector<CompareRule> read_rules(const std::string& path);

/// Whether the glob fits any of the names that a test goes by.
bool matches_any(const std::string& glob, const std::vector<std::string>& names);

/// `options` as changed, in order, by each of its rules that fits one of a test's names.
CompareOptions with_rules(CompareOptions options, const std::vector<std::string>& names);

}  // namespace daub
