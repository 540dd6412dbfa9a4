#pragma once

#include "job/options/words.h"
#include "tools/compare/comparison.h"

namespace daub::cli {

/// Turns the command that found a failure into the one that accepts it, and writes nothing else.
class AcceptCommand {
public:
    /// `words` followed `daub NAME`.
    AcceptCommand(std::string name, const std::vector<std::string>& words, const std::vector<OptionShape>& known);

    /// Quoted for a shell. Empty if the command cannot be repeated.
    [[nodiscard]] std::string for_test(const ClipVerdict& test) const;

private:
    std::string name_;
    std::vector<GivenOption> options_;
};

}  // namespace daub::cli
