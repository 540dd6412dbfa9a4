#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <system_error>
#include <thread>

#include "engine/device/cpu/team.h"

namespace daub {
namespace {

class OneThread final : public Team {
public:
    [[nodiscard]] int size() const override { return 1; }

    void start(TaskLine& /*line*/, TaskRules /*rules*/, const std::vector<std::shared_ptr<Task>>& tasks) override {
        for (const std::shared_ptr<Task>& task : tasks) {
            task->after.clear();
            for (int slice = 0, count = task->open(); slice < count; ++slice) task->run(0, slice);
            task->close();
        }
    }

    void wait(const Task& /*task*/) override {}
};

class ThreadTeam final : public Team {
public:
    explicit ThreadTeam(int size) : size_(size) {}

    ~ThreadTeam() override {
        {
            const std::scoped_lock lock(mutex_);
            is_over_ = true;
        }
        has_work_.notify_all();
    }

    [[nodiscard]] int size() const override { return size_; }

    void start(TaskLine& line, TaskRules rules, const std::vector<std::shared_ptr<Task>>& tasks) override {
        const std::scoped_lock lock(mutex_);
        if (members_.empty()) hire();
        board_.add(line, rules, tasks);
        call_for_help();
    }

    void wait(const Task& task) override {
        std::unique_lock lock(mutex_);
        const auto waiter = awaited_.insert(awaited_.end(), &task);
        has_closed_.wait(lock, [&] { return TaskBoard::is_closed(task); });
        awaited_.erase(waiter);
    }

private:
    void hire() {
        try {
            for (int member = 0; member < size_; ++member) members_.emplace_back([this, member] { serve(member); });
        } catch (const std::system_error&) {
            // Fewer members make the same pixels.
            if (members_.empty()) throw;
        }
    }

    /// Wakes one member, who wakes the next if work is left.
    void call_for_help() {
        if (idle_ == 0 || !board_.has_work()) return;
        ++calls_;
        has_work_.notify_one();
    }

    void serve(int member) {
        std::unique_lock lock(mutex_);
        std::optional<TaskBoard::Step> step;
        while (!is_over_) {
            if (!step) step = board_.take(member);
            if (!step) {
                idle(lock);
                continue;
            }
            call_for_help();
            lock.unlock();
            step->perform(member);
            lock.lock();
            const bool is_awaited =
                step->kind == TaskBoard::Step::Kind::close && std::ranges::count(awaited_, step->task) > 0;
            step = board_.finish(member, *step);
            if (is_awaited) has_closed_.notify_all();
        }
    }

    void idle(std::unique_lock<std::mutex>& lock) {
        // Many stages are shorter than it takes to wake a thread, so a few members look out for a moment first.
        constexpr std::chrono::microseconds patience{60};
        constexpr int most_lookouts = 4;
        const std::uint64_t seen = calls_;
        if (++idle_ <= most_lookouts) {
            lock.unlock();
            const auto end = std::chrono::steady_clock::now() + patience;
            while (calls_ == seen && std::chrono::steady_clock::now() < end) std::this_thread::yield();
            lock.lock();
        }
        has_work_.wait(lock, [&] { return calls_ != seen || is_over_; });
        --idle_;
    }

    int size_;
    std::mutex mutex_;
    std::condition_variable has_work_;
    std::condition_variable has_closed_;
    std::atomic<std::uint64_t> calls_ = 0;
    int idle_ = 0;
    bool is_over_ = false;
    std::list<const Task*> awaited_;
    TaskBoard board_;
    std::vector<std::jthread> members_;  ///< last, so that they are joined before the rest goes
};

}  // namespace

std::shared_ptr<Team> make_thread_team(int size) {
    if (size == 1) return std::make_shared<OneThread>();
    return std::make_shared<ThreadTeam>(size);
}

}  // namespace daub
