#pragma once

#include <map>
#include <optional>
#include <set>

#include "engine/device/trace/trace.h"

namespace daub::trace {

/// Adds steps to a trace, but gives a constant for one whose values are all constants. A truth is then 0 or -1.
class Folder {
public:
    explicit Folder(Trace& trace) : trace_(trace) {}

    int add(Step step);
    [[nodiscard]] std::optional<int> constant(int value) const;
    /// All that a cell may hold, if it is a choice among constants.
    [[nodiscard]] std::optional<std::set<int>> choices_in(int cell) const;
    /// For a place that can be reached in more than one way.
    void forget_cells() { choices_in_cells_.clear(); }
    /// How many calculations have been added that are not constant.
    [[nodiscard]] int work() const { return work_; }

private:
    int append(const Step& step);
    [[nodiscard]] std::optional<std::set<int>> choices_of(int value) const;
    void note_choices(const Step& step, int id);
    [[nodiscard]] int shortcut(const Step& step) const;

    Trace& trace_;
    std::map<int, std::set<int>> choices_;  ///< of the values that are not constant, but choose among constants
    std::map<int, std::set<int>> choices_in_cells_;
    int work_ = 0;
};

}  // namespace daub::trace
