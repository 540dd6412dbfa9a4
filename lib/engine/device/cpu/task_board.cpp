#include "engine/device/cpu/task_board.h"

#include <algorithm>
#include <utility>

namespace daub {

void TaskBoard::Step::perform(int member) {
    switch (kind) {
        case Kind::open:
            slice = task->open();
            break;
        case Kind::slice:
            task->run(member, slice);
            break;
        case Kind::close:
            task->close();
            break;
    }
}

void TaskBoard::add(TaskLine& line, TaskRules rules, const std::vector<std::shared_ptr<Task>>& tasks) {
    line.rules_ = rules;
    for (const std::shared_ptr<Task>& task : tasks) {
        task->line_ = &line;
        task->serial_ = ++serial_;
        line.tasks_.push_back(task);
        for (const std::shared_ptr<Task>& earlier : std::exchange(task->after, {})) {
            if (is_closed(*earlier)) continue;
            earlier->followers_.push_back(task.get());
            ++task->awaited_;
        }
        if (task->awaited_ > 0) continue;
        task->state_ = Task::State::ready;
        active_[task->serial_] = task.get();
    }
}

bool TaskBoard::may_open(const Task& task) {
    const TaskLine& line = *task.line_;
    if (task.state_ != Task::State::ready) return false;
    return line.tasks_.front().get() == &task ||
           (line.rules_.allowance >= 0 && line.bytes_ahead_ + task.taken_bytes <= line.rules_.allowance);
}

TaskBoard::Step TaskBoard::open(Task& task) {
    task.state_ = Task::State::opening;
    if (task.line_->tasks_.front().get() != &task) {
        task.bytes_ahead_ = task.taken_bytes;
        task.line_->bytes_ahead_ += task.taken_bytes;
    }
    return {Step::Kind::open, &task};
}

/// Takes the second half of the longest range that is left.
std::optional<TaskBoard::Step> TaskBoard::join(Task& task, int member, bool at_any_cost) {
    if (task.state_ != Task::State::open) return std::nullopt;
    const auto left = [](const Task::Range& range) { return range.end - range.next; };
    Task::Range& longest = *std::ranges::max_element(task.ranges_, {}, left);
    const int sharers = task.line_->rules_.sharers;
    const bool pays = std::ssize(task.ranges_) < sharers && 2 * sharers * left(longest) >= task.slices_;
    if (left(longest) == 0 || !(pays || at_any_cost)) return std::nullopt;
    const int end = longest.end;
    // Its owner has a slice in hand.
    const int first = longest.end = end - (left(longest) + 1) / 2;
    task.ranges_.push_back({.next = first + 1, .end = end, .member = member});
    return Step{Step::Kind::slice, &task, first};
}

std::optional<TaskBoard::Step> TaskBoard::take(int member) {
    for (const auto& [serial, task] : active_) {
        if (may_open(*task)) return open(*task);
        if (const auto step = join(*task, member, false)) return step;
    }
    for (const auto& [serial, task] : active_) {
        if (const auto step = join(*task, member, true)) return step;
    }
    return std::nullopt;
}

bool TaskBoard::has_work() const {
    return std::ranges::any_of(active_, [](const auto& entry) {
        const auto has_slices = [](const Task::Range& range) { return range.next < range.end; };
        return may_open(*entry.second) || std::ranges::any_of(entry.second->ranges_, has_slices);
    });
}

std::optional<TaskBoard::Step> TaskBoard::finish(int member, const Step& step) {
    Task& task = *step.task;
    if (step.kind == Step::Kind::close) {
        retire(task);
        return std::nullopt;
    }
    if (step.kind == Step::Kind::open) {
        task.state_ = Task::State::open;
        task.slices_ = task.unfinished_ = step.slice;
        task.ranges_ = {{.end = step.slice, .member = member}};
    } else {
        --task.unfinished_;
    }
    const auto own = std::ranges::find(task.ranges_, member, &Task::Range::member);
    if (own->next < own->end) return Step{Step::Kind::slice, &task, own->next++};
    own->member = -1;
    if (task.unfinished_ > 0) return std::nullopt;
    task.state_ = Task::State::closing;
    return Step{Step::Kind::close, &task};
}

void TaskBoard::retire(Task& task) {
    task.state_ = Task::State::closed;
    active_.erase(task.serial_);
    for (Task* follower : std::exchange(task.followers_, {})) {
        if (--follower->awaited_ > 0) continue;
        follower->state_ = Task::State::ready;
        active_[follower->serial_] = follower;
    }
    TaskLine& line = *task.line_;
    task.bytes_ahead_ -= task.freed_bytes;
    line.bytes_ahead_ -= task.freed_bytes;
    // What a task holds once its turn has come, one thread would hold too.
    while (!line.tasks_.empty()) {
        line.bytes_ahead_ -= std::exchange(line.tasks_.front()->bytes_ahead_, 0);
        if (!is_closed(*line.tasks_.front())) break;
        line.tasks_.pop_front();
    }
}

}  // namespace daub
