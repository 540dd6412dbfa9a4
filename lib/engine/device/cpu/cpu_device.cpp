#include "engine/device/cpu/cpu_device.h"

#include <algorithm>

#include "core/suggest.h"
#include "engine/device/cpu/contracts.h"
#include "engine/device/cpu/thread_team.h"
#include "engine/device/cpu/worker.h"
#include "engine/device/storage.h"

namespace daub {
namespace {

/// `checked` is unfused too, since it needs whole textures.
enum class Mode { fused, unfused, checked };

class CpuQueue final : public Queue {
public:
    /// With no `shaders`, all are interpreted.
    CpuQueue(ThreadTeam& team, const KernelTable& kernels, CompiledShaders* shaders, Mode mode, bool timed)
        : team_(team), kernels_(kernels), shaders_(shaders), mode_(mode), timed_(timed), workers_(team.size()) {}

    Completion submit(const Graph& graph) override {
        const Plan plan = make_plan(graph, mode_ == Mode::fused ? team_.size() : 0);
        storage_.begin_frame(graph);
        for (std::size_t id = 0; id < graph.resources().size(); ++id) {
            const Graph::Resource& resource = graph.resources()[id];
            if (resource.host.data != nullptr) storage_.views()[id] = plane_view(resource, resource.host);
        }
        for (const Stage& stage : plan.stages) {
            storage_.begin_stage(graph, stage);
            compile_shaders(graph, stage);
            if (graph.launches()[stage.launches[0]].kernel.domain == kernels::Domain::items) {
                run_items(graph, stage);
            } else {
                run_rows(graph, stage, schedule(graph, plan, stage));
            }
            if (mode_ == Mode::checked)
                check_contracts(graph, graph.launches()[stage.launches[0]], storage_.views(), kernels_);
            storage_.end_stage(graph, stage);
        }
        return [] {};
    }

    [[nodiscard]] std::map<std::string_view, double> seconds() const override {
        std::map<std::string_view, double> totals;
        for (const Worker& worker : workers_) {
            for (const auto& [label, seconds] : worker.seconds()) totals[label] += seconds;
        }
        return totals;
    }

private:
    void compile_shaders(const Graph& graph, const Stage& stage) {
        compiled_.clear();
        for (const int launch : stage.launches) {
            if (CompiledKernel code = shaders_ != nullptr ? shaders_->find(graph, graph.launches()[launch]) : nullptr)
                compiled_[launch] = std::move(code);
        }
    }

    const Schedule& schedule(const Graph& graph, const Plan& plan, const Stage& stage) {
        // An animated radius makes a new schedule for every frame.
        constexpr std::size_t most_schedules = 512;
        if (schedules_.size() > most_schedules) schedules_.clear();
        const auto [entry, is_new] = schedules_.try_emplace(schedule_key(graph, plan, stage));
        if (is_new) entry->second = make_schedule(graph, plan, stage, team_.size());
        return entry->second;
    }

    void run_rows(const Graph& graph, const Stage& stage, const Schedule& schedule) {
        const StageRun run{graph, stage, &schedule, storage_.views(), kernels_, compiled_, ++serial_, timed_};
        team_.share(static_cast<int>(schedule.bands.size()), [&](int member, int begin, int end) {
            for (int band = begin; band < end; ++band) workers_[member].run_band(run, band);
        });
    }

    void run_items(const Graph& graph, const Stage& stage) {
        const StageRun run{graph, stage, nullptr, storage_.views(), kernels_, compiled_, ++serial_, timed_};
        const Graph::Launch& launch = graph.launches()[stage.launches[0]];
        team_.share(launch.grid.width,
                    [&](int member, int begin, int end) { workers_[member].run_items(run, begin, end); });
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            if (!binding.writes || graph.resources()[binding.resource].kind != Graph::Kind::texture) continue;
            const kernels::View& texture = storage_.views()[binding.resource];
            for (int y = 0; y < texture.height; ++y) fill_aprons(texture, y);
        }
    }

    ThreadTeam& team_;
    const KernelTable& kernels_;
    CompiledShaders* shaders_;
    std::map<int, CompiledKernel> compiled_;  ///< of the stage that is running
    Mode mode_;
    bool timed_;
    std::vector<Worker> workers_;
    Storage storage_{allocate_host};
    std::map<std::vector<std::int32_t>, Schedule> schedules_;
    std::uint64_t serial_ = 0;
};

class CpuDevice final : public Device {
public:
    CpuDevice(std::string instruction_set, int threads, Mode mode)
        : instruction_set_(std::move(instruction_set)),
          kernels_(kernel_table(instruction_set_)),
          team_(threads),
          mode_(mode) {}

    [[nodiscard]] DeviceInfo info() const override {
        return {"cpu", fmt::format("{}, {} thread{}", instruction_set_, team_.size(), team_.size() == 1 ? "" : "s")};
    }

    [[nodiscard]] bool is_wide() const override { return false; }
    std::unique_ptr<Queue> open_queue(bool timed) override {
        const bool compiles = mode_ == Mode::fused && CompiledShaders::serves(instruction_set_);
        return std::make_unique<CpuQueue>(team_, kernels_, compiles ? &shaders_ : nullptr, mode_, timed);
    }

private:
    std::string instruction_set_;
    KernelTable kernels_;
    CompiledShaders shaders_;
    ThreadTeam team_;
    Mode mode_;
};

}  // namespace

std::shared_ptr<Device> open_cpu_device(const DeviceOptions& options) {
    const std::vector<std::string> available = instruction_sets();
    const std::string chosen = options.instruction_set.empty() ? available.front() : options.instruction_set;
    if (std::ranges::find(available, chosen) == available.end()) {
        const bool exists = chosen == "avx512" || chosen == "avx2" || chosen == "sse4";
        fail(exists ? Fault::device : Fault::usage, "this CPU has no instruction set '{}'; choose from {}", chosen,
             join(available));
    }
    const Mode plain = options.check_kernels ? Mode::checked : Mode::unfused;
    return std::make_shared<CpuDevice>(chosen, options.threads > 0 ? options.threads : available_threads(),
                                       options.fuse && !options.check_kernels ? Mode::fused : plain);
}

}  // namespace daub
