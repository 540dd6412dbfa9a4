#include "cli/run_settings.h"

#include <algorithm>

namespace daub::cli {

std::vector<ArgumentGroup> run_arguments(RunSettings& settings) {
    std::vector<ArgumentGroup> groups;
    for (const OptionGroup& declared : run_options()) {
        ArgumentGroup& group = groups.emplace_back(option_arguments(declared.topic, settings));
        for (Argument& argument : group.arguments) {
            if (argument.required) argument.waived_by = "--jobs";
        }
        if (declared.topic != Topic::golden) continue;
        std::ranges::move(verdict_arguments(settings.verdicts, "--golden-report"), std::back_inserter(group.arguments));
    }
    return groups;
}

}  // namespace daub::cli
