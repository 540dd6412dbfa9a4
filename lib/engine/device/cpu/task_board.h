#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace daub {

class TaskLine;

/// Work in slices, which may run in any order and at once. Neighbouring slices cost less on one thread than on two.
/// None of the three steps throws.
class Task {
public:
    virtual ~Task() = default;
    /// Takes the memory, and returns the number of slices.
    virtual int open() = 0;
    virtual void run(int member, int slice) = 0;
    virtual void close() = 0;

    std::vector<std::shared_ptr<Task>> after;  ///< what must close before this opens
    std::int64_t taken_bytes = 0;              ///< from when it opens
    std::int64_t freed_bytes = 0;              ///< when it closes

private:
    friend class TaskBoard;
    enum class State { waiting, ready, opening, open, closing, closed };
    struct Range {
        int next = 0;
        int end = 0;
        int member = -1;  ///< who works through it, if anyone does
    };

    State state_ = State::waiting;
    TaskLine* line_ = nullptr;
    std::uint64_t serial_ = 0;
    int awaited_ = 0;
    std::vector<Task*> followers_;
    int slices_ = 0;
    int unfinished_ = 0;
    std::vector<Range> ranges_;
    std::int64_t bytes_ahead_ = 0;
};

struct TaskRules {
    /// The memory that tasks may take before their turn. If it is negative, none starts early.
    std::int64_t allowance = 0;
    /// How many threads should share a task while there is other work to start.
    int sharers = 1;
};

/// One queue's tasks, in an order in which one thread could run them.
class TaskLine {
    friend class TaskBoard;
    TaskRules rules_;
    std::deque<std::shared_ptr<Task>> tasks_;  ///< from the first that has not closed
    std::int64_t bytes_ahead_ = 0;
};

/// Decides which thread does what next: the oldest work first, and newer work with threads that would otherwise wait.
/// It runs nothing and takes no lock, so that real and rehearsed threads follow the same rules.
class TaskBoard {
public:
    struct Step {
        enum class Kind { open, slice, close };
        Kind kind;
        Task* task;
        int slice = 0;  ///< after `perform` of an opening, the number of them

        void perform(int member);
    };

    void add(TaskLine& line, TaskRules rules, const std::vector<std::shared_ptr<Task>>& tasks);
    std::optional<Step> take(int member);
    /// Returns the same member's next step, if it follows directly from this one.
    std::optional<Step> finish(int member, const Step& step);
    /// Whether a member with nothing to do would get a step.
    [[nodiscard]] bool has_work() const;
    [[nodiscard]] static bool is_closed(const Task& task) { return task.state_ == Task::State::closed; }

private:
    [[nodiscard]] static bool may_open(const Task& task);
    static Step open(Task& task);
    static std::optional<Step> join(Task& task, int member, bool at_any_cost);
    void retire(Task& task);

    std::map<std::uint64_t, Task*> active_;  ///< ready or under way, oldest first
    std::uint64_t serial_ = 0;
};

}  // namespace daub
