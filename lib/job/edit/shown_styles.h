#pragma once

#include <set>
#include <string>
#include <vector>

#include "core/side_inputs.h"
#include "engine/chain/program_data.h"

namespace daub {

/// Which styles a run's frames have shown, since a `--during` that misses them all is most likely a mistake.
class ShownStyles {
public:
    explicit ShownStyles(const ProgramOptions& options) : options_(options) {}

    void add(const Frame& frame) {
        const double time = frame.time - (frame.side ? frame.side->cues.first_time : 0);
        for (std::size_t index = 0; index < options_.uses.size(); ++index) {
            if (Stint{.during = options_.uses[index].during}.is_on(time)) shown_.insert(index);
        }
    }

    [[nodiscard]] std::vector<std::string> never_shown() const {
        std::vector<std::string> styles;
        for (std::size_t index = 0; index < options_.uses.size(); ++index) {
            if (!options_.uses[index].during.empty() && !shown_.contains(index))
                styles.push_back(options_.styles[index]);
        }
        return styles;
    }

private:
    const ProgramOptions& options_;
    std::set<std::size_t> shown_;
};

}  // namespace daub
