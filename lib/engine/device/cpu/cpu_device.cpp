#include "engine/device/cpu/cpu_device.h"

#include <algorithm>
#include <deque>

#include "core/suggest.h"
#include "engine/device/cpu/frame_run.h"
#include "engine/device/cpu/overlap.h"

namespace daub {
namespace {

/// `checked` is unfused too, since it needs whole textures.
enum class Mode { fused, unfused, checked };

class CpuQueue final : public Queue {
public:
    /// With no `shaders`, all are interpreted.
    CpuQueue(std::shared_ptr<Team> team, const KernelTable& kernels, CompiledShaders* shaders, Mode mode, bool timed)
        : team_(std::move(team)),
          shop_(std::make_shared<Workshop>(kernels, shaders, mode == Mode::checked, timed, team_->size())),
          mode_(mode),
          overlap_{.threads = team_->size()} {}

    ~CpuQueue() override {
        // Frames that nobody can wait for any longer are not finished, so a job that is cancelled ends soon.
        for (auto frame = under_way_.rbegin(); frame != under_way_.rend() && frame->ticket.expired(); ++frame)
            shop_->stop_from(frame->number, nullptr);
        drain();
    }

    void overlap(int frames) override { overlap_.frames = mode_ == Mode::fused ? std::max(frames, 1) : 1; }

    void abandon(const std::exception_ptr& cause) override { shop_->stop_from(0, cause); }

    Completion submit(const Graph& graph) override {
        const std::uint64_t number = ++frames_;
        const auto tasks = make_frame_tasks(*shop_, number, graph,
                                            make_plan(graph, mode_ == Mode::fused ? overlap_.threads_a_frame() : 0));
        const auto ticket = std::make_shared<Ticket>(Ticket{team_, shop_, tasks.back(), number});
        team_->start(
            line_,
            {.allowance = mode_ == Mode::fused ? overlap_.allowance(graph) : -1, .sharers = overlap_.threads_a_frame()},
            tasks);
        under_way_.push_back({tasks.back(), ticket, number});
        // This bounds what a caller that drops its completions can pile up.
        while (std::ssize(under_way_) > overlap_.frames) retire_oldest();
        if (overlap_.frames == 1) ticket->wait();
        return [ticket] { ticket->wait(); };
    }

    [[nodiscard]] std::map<std::string_view, double> seconds() const override {
        for (const UnderWay& frame : under_way_) team_->wait(*frame.end);
        std::map<std::string_view, double> totals;
        for (const Worker& worker : shop_->workers) {
            for (const auto& [label, seconds] : worker.seconds()) totals[label] += seconds;
        }
        return totals;
    }

private:
    struct Ticket {
        std::shared_ptr<Team> team;
        std::shared_ptr<Workshop> shop;
        std::shared_ptr<Task> end;
        std::uint64_t number;

        void wait() const {
            team->wait(*end);
            const std::scoped_lock lock(shop->failure_mutex);
            if (number >= shop->stopped_from) std::rethrow_exception(shop->failure);
        }
    };

    struct UnderWay {
        std::shared_ptr<Task> end;
        std::weak_ptr<Ticket> ticket;
        std::uint64_t number;
    };

    void retire_oldest() {
        team_->wait(*under_way_.front().end);
        under_way_.pop_front();
    }

    void drain() {
        while (!under_way_.empty()) retire_oldest();
    }

    std::shared_ptr<Team> team_;
    std::shared_ptr<Workshop> shop_;
    Mode mode_;
    Overlap overlap_;
    TaskLine line_;
    std::deque<UnderWay> under_way_;
    std::uint64_t frames_ = 0;
};

class CpuDevice final : public Device {
public:
    CpuDevice(std::string instruction_set, std::shared_ptr<Team> team, Mode mode)
        : instruction_set_(std::move(instruction_set)),
          kernels_(kernel_table(instruction_set_)),
          team_(std::move(team)),
          mode_(mode) {}

    [[nodiscard]] DeviceInfo info() const override {
        return {"cpu", fmt::format("{}, {} thread{}", instruction_set_, team_->size(), team_->size() == 1 ? "" : "s")};
    }

    [[nodiscard]] bool is_wide() const override { return false; }
    [[nodiscard]] int frames_to_overlap() const override {
        return mode_ == Mode::fused ? Overlap::frames_for(team_->size()) : 1;
    }
    std::unique_ptr<Queue> open_queue(bool timed) override {
        const bool compiles = mode_ == Mode::fused && CompiledShaders::serves(instruction_set_);
        return std::make_unique<CpuQueue>(team_, kernels_, compiles ? &shaders_ : nullptr, mode_, timed);
    }

private:
    std::string instruction_set_;
    KernelTable kernels_;
    CompiledShaders shaders_;
    std::shared_ptr<Team> team_;
    Mode mode_;
};

}  // namespace

std::shared_ptr<Device> open_cpu_device(const DeviceOptions& options, std::shared_ptr<Team> team) {
    const std::vector<std::string> available = instruction_sets();
    const std::string chosen = options.instruction_set.empty() ? available.front() : options.instruction_set;
    if (std::ranges::find(available, chosen) == available.end()) {
        const bool exists = chosen == "avx512" || chosen == "avx2" || chosen == "sse4" || chosen == "neon";
        fail(exists ? Fault::device : Fault::usage, "this CPU has no instruction set '{}'; choose from {}", chosen,
             join(available));
    }
    const Mode plain = options.check_kernels ? Mode::checked : Mode::unfused;
    if (!team) team = make_thread_team(threads_or_all(options.threads));
    return std::make_shared<CpuDevice>(chosen, std::move(team),
                                       options.fuse && !options.check_kernels ? Mode::fused : plain);
}

}  // namespace daub
