#include "tools/bench/benchmark.h"

#include <algorithm>
#include <chrono>
#include <deque>

#include "engine/chain/program_data.h"
#include "engine/device/cpu/cpu_device.h"
#include "engine/device/gpu/gpu_plan.h"
#include "io/lut/lut_file.h"
#include "io/source.h"
#include "tools/bench/bench_clip.h"

namespace daub {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds duration{500};
/// By then smoke has spread as far as it will.
constexpr int settling_frames = 100;
constexpr std::size_t fewest_batches = 3;

class Bench {
public:
    Bench(const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device, Size size)
        : clip_(bench_clip(size, needs_of(*program))),
          // As a job does, so that a GPU overlaps its copies with its kernels, and a CPU one frame with the next.
          outputs_(std::max(device->frames_to_overlap(), 2)),
          renderer_(program, device, bench_format,
                    {.size = size,
                     .read_image = read_image,
                     .read_lut = read_lut,
                     .notify = [](auto&) {},
                     .frames_at_once = device->frames_to_overlap()}),
          remembers_(program->remembers()) {
        for (Picture& output : outputs_) output = bench_picture(bench_format, size);
    }

    void settle() {
        while (number_ < (remembers_ ? settling_frames : 1)) run_batch();
    }

    [[nodiscard]] int batch_frames() const { return 2 * static_cast<int>(outputs_.size()); }

    /// Leaves the last frames under way.
    void feed(int frames) {
        for (int i = 0; i < frames; ++i) {
            if (under_way_.size() == outputs_.size()) finish_oldest();
            Frame frame = clip_[++number_ % clip_.size()];
            frame.number = number_;
            frame.time = static_cast<double>(number_) / 60;
            under_way_.push_back(renderer_.submit(frame, {outputs_[number_ % outputs_.size()]}));
        }
    }

    void run_batch() {
        feed(batch_frames());
        while (!under_way_.empty()) finish_oldest();
    }

private:
    void finish_oldest() {
        under_way_.front()();
        under_way_.pop_front();
    }

    std::vector<Frame> clip_;
    std::vector<Picture> outputs_;
    Renderer renderer_;
    std::deque<Renderer::Completion> under_way_;
    bool remembers_;
    std::int64_t number_ = 0;
};

/// A GPU that only plans its frames.
class PaperGpu final : public Device {
public:
    explicit PaperGpu(bool fuse) : fuse_(fuse) {}
    [[nodiscard]] DeviceInfo info() const override { return {"cuda", "on paper"}; }
    [[nodiscard]] bool is_wide() const override { return true; }
    std::unique_ptr<Queue> open_queue(bool /*timed*/) override { return std::make_unique<PaperQueue>(*this); }
    [[nodiscard]] GpuLoad last_load() const { return last_load_; }

private:
    class PaperQueue final : public Queue {
    public:
        explicit PaperQueue(PaperGpu& gpu) : gpu_(gpu) {}
        Completion submit(const Graph& graph) override {
            gpu_.last_load_ = load_of(graph, GpuPlanner({.is_on = gpu_.fuse_}).plan(graph));
            return [] {};
        }
        [[nodiscard]] std::map<std::string_view, double> seconds() const override { return {}; }

    private:
        PaperGpu& gpu_;
    };

    bool fuse_;
    GpuLoad last_load_;
};

}  // namespace

GpuLoad gpu_load(const std::shared_ptr<const Program>& program, Size size, bool fuse) {
    const auto gpu = std::make_shared<PaperGpu>(fuse);
    Bench(program, gpu, size).run_batch();
    return gpu->last_load();
}

double seconds_per_frame(const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                         Size size) {
    Bench bench(program, device, size);
    bench.settle();
    std::vector<double> times;
    for (const auto end = Clock::now() + duration; times.size() < fewest_batches || Clock::now() < end;) {
        const auto start = Clock::now();
        bench.run_batch();
        times.push_back(std::chrono::duration<double>(Clock::now() - start).count());
    }
    std::ranges::sort(times);
    return times[times.size() / 2] / bench.batch_frames();
}

double rehearsed_seconds_per_frame(const std::shared_ptr<const Program>& program, const DeviceOptions& options,
                                   Size size, int cores) {
    // Frames finish in bursts, so many of those are averaged.
    constexpr int timed_batches = 4;
    const std::shared_ptr<RehearsedTeam> team = make_rehearsed_team(cores);
    Bench bench(program, open_cpu_device(options, team), size);
    bench.settle();
    bench.feed(bench.batch_frames());
    const double start = team->seconds();
    bench.feed(timed_batches * bench.batch_frames());
    return (team->seconds() - start) / (timed_batches * bench.batch_frames());
}

FrameTimes times_on_gpu(const std::shared_ptr<const Program>& program, const Device& gpu, Size size) {
    const auto stopwatch = std::make_shared<GpuStopwatch>();
    Bench bench(program, gpu.for_timing(stopwatch), size);
    bench.settle();
    stopwatch->frames.clear();
    bench.run_batch();
    std::ranges::sort(stopwatch->frames, {}, &FrameTimes::graph_seconds);
    FrameTimes times = stopwatch->frames[stopwatch->frames.size() / 2];
    stopwatch->times_launches = true;
    bench.run_batch();
    times.launches = stopwatch->frames.back().launches;
    return times;
}

}  // namespace daub
