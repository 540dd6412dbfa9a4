#pragma once

#include <map>
#include <optional>

#include "engine/device/trace/trace.h"

namespace daub::trace {

/// Adds steps to a trace, but gives a constant for one whose values are all constants. A truth is then 0 or -1.
class Folder {
public:
    explicit Folder(Trace& trace) : trace_(trace) {}

    int add(Step step);
    [[nodiscard]] std::optional<int> constant(int value) const;
    /// For a place that can be reached in more than one way.
    void forget_cells() { cells_.clear(); }
    /// How many calculations have been added that are not constant.
    [[nodiscard]] int work() const { return work_; }

private:
    int append(const Step& step);
    [[nodiscard]] int shortcut(const Step& step) const;

    Trace& trace_;
    std::map<int, int> cells_;  ///< the constant that each is known to hold
    int work_ = 0;
};

}  // namespace daub::trace
