#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <utility>

#include "engine/device/cpu/team.h"

namespace daub {
namespace {

class Rehearsal final : public RehearsedTeam {
public:
    explicit Rehearsal(int size) : members_(std::max(size - 1, 1)) {}

    [[nodiscard]] int size() const override { return static_cast<int>(members_.size()) + 1; }

    [[nodiscard]] double seconds() override {
        now_ += lap();
        return now_;
    }

    void start(TaskLine& line, TaskRules rules, const std::vector<std::shared_ptr<Task>>& tasks) override {
        now_ += lap();
        for (Member* next = next_to_finish(); next != nullptr && next->busy_until <= now_; next = next_to_finish())
            finish(*next);
        lap();
        board_.add(line, rules, tasks);
        now_ += lap();
        hand_out(now_);
    }

    void wait(const Task& task) override {
        now_ += lap();
        while (!TaskBoard::is_closed(task)) {
            Member* next = next_to_finish();
            if (next == nullptr) throw std::logic_error("a task is awaited that was never started");
            now_ = std::max(now_, next->busy_until);
            finish(*next);
        }
        lap();
    }

private:
    using Clock = std::chrono::steady_clock;

    struct Member {
        std::optional<TaskBoard::Step> step;
        double busy_until = 0;
    };

    /// The real time since the last call.
    double lap() {
        const Clock::time_point before = std::exchange(last_lap_, Clock::now());
        return std::chrono::duration<double>(last_lap_ - before).count();
    }

    [[nodiscard]] int number_of(const Member& member) const { return static_cast<int>(&member - members_.data()); }

    Member* next_to_finish() {
        Member* first = nullptr;
        for (Member& member : members_) {
            if (member.step && (first == nullptr || member.busy_until < first->busy_until)) first = &member;
        }
        return first;
    }

    /// A step runs for real as it begins, and its member is then busy for as long as that took.
    void begin(Member& member, double time) {
        member.step->perform(number_of(member));
        member.busy_until = time + lap();
    }

    void finish(Member& member) {
        const double time = member.busy_until;
        lap();
        member.step = board_.finish(number_of(member), *member.step);
        if (member.step) begin(member, time);
        hand_out(time);
    }

    void hand_out(double time) {
        for (Member& member : members_) {
            if (member.step) continue;
            member.step = board_.take(number_of(member));
            if (!member.step) return;
            begin(member, time);
        }
    }

    std::vector<Member> members_;
    TaskBoard board_;
    double now_ = 0;  ///< for the thread that starts the tasks
    Clock::time_point last_lap_ = Clock::now();
};

}  // namespace

std::shared_ptr<RehearsedTeam> make_rehearsed_team(int size) { return std::make_shared<Rehearsal>(size); }

}  // namespace daub
