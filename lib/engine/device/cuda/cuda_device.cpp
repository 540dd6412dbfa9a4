#include "engine/device/cuda/cuda_device.h"

#include "engine/device/cuda/cuda_queue.h"
#include "engine/device/graph.h"

namespace daub {
namespace {

struct Spare {
    std::function<std::shared_ptr<Device>()> open;
    Notify notify;
    std::shared_ptr<std::once_flag> told = std::make_shared<std::once_flag>();
};

/// Goes on with another device when the GPU's memory runs out, and takes the state along. The pixels are the same.
class QueueWithSpare final : public Queue {
public:
    QueueWithSpare(std::unique_ptr<cuda::GpuQueue> gpu, std::string name, Spare spare, bool timed)
        : gpu_(std::move(gpu)), name_(std::move(name)), spare_(std::move(spare)), timed_(timed) {}

    Completion submit(const Graph& graph) override {
        if (!spare_queue_) {
            try {
                return gpu_->submit(graph);
            } catch (const OutOfGpuMemory&) {
                spare_device_ = spare_.open();
                spare_queue_ = spare_device_->open_queue(timed_);
                std::call_once(*spare_.told, [&] {
                    if (spare_.notify)
                        spare_.notify(name_ + " has too little memory, so the CPU takes over, with the same pixels");
                });
            }
        }
        for (const Graph::Resource& resource : graph.resources()) {
            if (resource.kept) gpu_->bring_home(*resource.kept);
        }
        return spare_queue_->submit(graph);
    }

    [[nodiscard]] std::map<std::string_view, double> seconds() const override {
        std::map<std::string_view, double> totals = gpu_->seconds();
        if (!spare_queue_) return totals;
        for (const auto& [label, seconds] : spare_queue_->seconds()) totals[label] += seconds;
        return totals;
    }

    void clear(Graph& graph) const override {
        graph.clear();
        if (spare_queue_) graph.make_narrow();
    }

private:
    std::unique_ptr<cuda::GpuQueue> gpu_;
    std::string name_;
    Spare spare_;
    bool timed_;
    std::shared_ptr<Device> spare_device_;
    std::unique_ptr<Queue> spare_queue_;
};

std::shared_ptr<cuda::Context> open_context(const Gpu& gpu) {
    CUdevice device = 0;
    cuda::check(cuda::driver().cuDeviceGet(&device, gpu.ordinal), "being opened");
    auto context = std::make_shared<cuda::Context>(device, gpu.info.name);
    // A driver that cannot load the kernels shows here, while `auto` can still take another device.
    const cuda::Context::Current current(*context);
    context->kernel("ReadPlanes");
    return context;
}

class CudaDevice final : public Device {
public:
    CudaDevice(Gpu gpu, std::shared_ptr<cuda::Context> context, cuda::QueueOptions options, Spare spare)
        : gpu_(std::move(gpu)), context_(std::move(context)), options_(std::move(options)), spare_(std::move(spare)) {}

    [[nodiscard]] DeviceInfo info() const override { return gpu_.info; }
    [[nodiscard]] bool is_wide() const override { return true; }
    [[nodiscard]] const GpuFacts* gpu_facts() const override { return &gpu_.facts; }

    std::unique_ptr<Queue> open_queue(bool timed) override {
        cuda::QueueOptions options = options_;
        options.times_passes = timed;
        std::unique_ptr<cuda::GpuQueue> queue = cuda::open_queue(context_, options);
        if (!spare_.open) return queue;
        return std::make_unique<QueueWithSpare>(std::move(queue), gpu_.info.name, spare_, timed);
    }

    [[nodiscard]] std::shared_ptr<Device> for_timing(const std::shared_ptr<GpuStopwatch>& stopwatch) const override {
        cuda::QueueOptions options = options_;
        options.stopwatch = stopwatch;
        return std::make_shared<CudaDevice>(gpu_, context_, options, Spare{});
    }

    [[nodiscard]] std::shared_ptr<Device> reporting_to(const Notify& notify) const override {
        return std::make_shared<CudaDevice>(gpu_, context_, options_, Spare{spare_.open, notify});
    }

private:
    Gpu gpu_;
    std::shared_ptr<cuda::Context> context_;
    cuda::QueueOptions options_;
    Spare spare_;
};

}  // namespace

std::shared_ptr<Device> open_cuda_device(const Gpu& gpu, Fusing fusing, std::function<std::shared_ptr<Device>()> spare,
                                         Notify notify) {
    return std::make_shared<CudaDevice>(
        gpu, open_context(gpu), cuda::QueueOptions{.multiprocessors = gpu.facts.multiprocessors, .fusing = fusing},
        Spare{std::move(spare), std::move(notify)});
}

}  // namespace daub
