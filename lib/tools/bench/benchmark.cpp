#include "tools/bench/benchmark.h"

#include <algorithm>
#include <chrono>

#include "engine/chain/program_data.h"
#include "engine/device/device.h"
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
constexpr int frames_per_batch = 4;
constexpr std::size_t fewest_batches = 3;

class Bench {
public:
    Bench(const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device, Size size)
        : clip_(bench_clip(size, needs_of(*program))),
          outputs_{bench_picture(bench_format, size), bench_picture(bench_format, size)},
          renderer_(program, device, bench_format,
                    {.size = size, .read_image = read_image, .read_lut = read_lut, .notify = [](auto&) {}}),
          remembers_(program->remembers()) {}

    void settle() {
        while (number_ < (remembers_ ? settling_frames : 1)) time_batch();
    }

    /// Keeps two frames under way, as a job does, so that a GPU overlaps its copies with its kernels.
    double time_batch() {
        const auto start = Clock::now();
        Renderer::Completion previous = [] {};
        for (int i = 0; i < frames_per_batch; ++i) {
            Frame frame = clip_[++number_ % clip_.size()];
            frame.number = number_;
            frame.time = static_cast<double>(number_) / 60;
            Renderer::Completion current = renderer_.submit(frame, {outputs_[i % 2]});
            previous();
            previous = std::move(current);
        }
        previous();
        return std::chrono::duration<double>(Clock::now() - start).count();
    }

private:
    std::vector<Frame> clip_;
    std::array<Picture, 2> outputs_;
    Renderer renderer_;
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
            gpu_.last_load_ = load_of(graph, GpuPlanner(gpu_.fuse_).plan(graph));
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
    Bench(program, gpu, size).time_batch();
    return gpu->last_load();
}

double seconds_per_frame(const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                         Size size) {
    Bench bench(program, device, size);
    bench.settle();
    std::vector<double> times;
    for (const auto end = Clock::now() + duration; times.size() < fewest_batches || Clock::now() < end;) {
        times.push_back(bench.time_batch());
    }
    std::ranges::sort(times);
    return times[times.size() / 2] / frames_per_batch;
}

FrameTimes times_on_gpu(const std::shared_ptr<const Program>& program, const Device& gpu, Size size) {
    const auto stopwatch = std::make_shared<GpuStopwatch>();
    Bench bench(program, gpu.for_timing(stopwatch), size);
    bench.settle();
    stopwatch->frames.clear();
    bench.time_batch();
    std::ranges::sort(stopwatch->frames, {}, &FrameTimes::graph_seconds);
    FrameTimes times = stopwatch->frames[stopwatch->frames.size() / 2];
    stopwatch->times_launches = true;
    bench.time_batch();
    times.launches = stopwatch->frames.back().launches;
    return times;
}

}  // namespace daub
