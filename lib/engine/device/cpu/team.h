#pragma once

#include <memory>
#include <vector>

#include "engine/device/cpu/task_board.h"

namespace daub {

/// The threads of a CPU device, which all its queues share.
class Team {
public:
    virtual ~Team() = default;
    [[nodiscard]] virtual int size() const = 0;
    /// The line must last until its tasks have closed.
    virtual void start(TaskLine& line, TaskRules rules, const std::vector<std::shared_ptr<Task>>& tasks) = 0;
    /// Until the task has closed.
    virtual void wait(const Task& task) = 0;
};

/// A team of one has no thread of its own, and does the work as it is started.
std::shared_ptr<Team> make_thread_team(int size);

/// A team of any size on one real thread. It runs and times each step, and keeps the clock that the team would have if
/// each member had a core like this one. The thread that starts the tasks has a core too, and counts in the size.
class RehearsedTeam : public Team {
public:
    [[nodiscard]] virtual double seconds() = 0;
};
std::shared_ptr<RehearsedTeam> make_rehearsed_team(int size);

}  // namespace daub
