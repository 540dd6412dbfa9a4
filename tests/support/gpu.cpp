#include "support/gpu.h"

#include <algorithm>
#include <cstdlib>

#include "engine/device/cuda/cuda_device.h"
#include "engine/device/device.h"

namespace daub::test {
namespace {

bool decide_to_skip() {
    const char* required = std::getenv("DAUB_REQUIRE_GPU");
    if (required != nullptr && std::string_view(required) == "1") return false;
    const std::string problem = list_devices().cuda_problem;
    if (!problem.empty()) fmt::print("SKIPPED the CUDA tests: {}\n", problem);
    return !problem.empty();
}

class WideCpu final : public Device {
public:
    explicit WideCpu(std::shared_ptr<Device> cpu) : cpu_(std::move(cpu)) {}
    [[nodiscard]] DeviceInfo info() const override { return cpu_->info(); }
    [[nodiscard]] bool is_wide() const override { return true; }
    std::unique_ptr<Queue> open_queue(bool timed) override { return cpu_->open_queue(timed); }

private:
    std::shared_ptr<Device> cpu_;
};

std::shared_ptr<Device> open_gpu_as_for_full_frames() {
    // 1080p has about so many times the pixels of a test's picture.
    constexpr double enlargement = 64;
    const std::string name = describe(*open_device({.name = "cuda"})).name;
    const std::vector<Gpu> gpus = survey_gpus().gpus;
    const auto gpu = std::ranges::find(gpus, name, [](const Gpu& each) { return each.info.name; });
    return open_cuda_device(*gpu, {.enlargement = enlargement});
}

}  // namespace

std::shared_ptr<Device> open_for_test(DeviceOptions options) {
    if (options.name == gpu_as_for_full_frames) return open_gpu_as_for_full_frames();
    if (options.name != wide_cpu) return open_device(options);
    options.name = "cpu";
    return std::make_shared<WideCpu>(open_device(options));
}

bool skip_without_gpu() {
    static const bool skip = decide_to_skip();
    return skip;
}

}  // namespace daub::test
