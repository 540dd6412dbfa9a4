#include "engine/device/devices.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "engine/device/cpu/cpu_device.h"
#include "engine/device/cuda/cuda_device.h"
#include "engine/device/graph.h"

namespace daub {

#ifndef DAUB_HAS_CUDA
GpuSurvey survey_gpus() {
    return {.problem = "this build has no CUDA kernels, because nvcc was not found when it was made"};
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the real one keeps them
std::shared_ptr<Device> open_cuda_device(const Gpu& /*gpu*/, Fusing /*fusing*/,
                                         std::function<std::shared_ptr<Device>()> /*spare*/, Notify /*notify*/) {
    fail(Fault::device, "{}", survey_gpus().problem);
}
#endif

namespace {

/// Nothing for plain `cuda`.
std::optional<int> cuda_ordinal(std::string_view name) {
    if (name == "cuda") return std::nullopt;
    if (name.starts_with("cuda:")) {
        int ordinal = -1;
        const auto [end, error] = std::from_chars(name.data() + 5, name.data() + name.size(), ordinal);
        if (error == std::errc{} && end == name.data() + name.size() && ordinal >= 0) return ordinal;
    }
    fail(Fault::usage, "there is no device '{}'; write auto, cpu, cuda or cuda:N (see daub devices)", name);
}

/// Null, after a notice, if the GPU cannot be used. `auto` takes none that has not passed its trial.
std::shared_ptr<Device> try_gpu(const Gpu& gpu, const DeviceOptions& options) {
    std::string problem = gpu.problem;
    try {
        if (problem.empty() && options.name != "auto") return open_cuda_device(gpu, {.is_on = options.fuse});
        // The trial must not be saved by the CPU. This device also keeps the context open for the next.
        const auto bare = problem.empty() ? open_cuda_device(gpu, Fusing{}) : nullptr;
        if (bare && gpu_trial() != nullptr) problem = gpu_trial()(bare);
        if (problem.empty())
            return open_cuda_device(
                gpu, {.is_on = options.fuse}, [options] { return open_cpu_device(options); }, options.notify);
    } catch (const OutOfGpuMemory&) {
        problem = "it has too little free memory to start";
    } catch (const Error& error) {
        problem = error.what();
    }
    if (options.notify) options.notify(fmt::format("not using {} ({}): {}", gpu.info.name, gpu.facts.name, problem));
    return nullptr;
}

std::shared_ptr<Device> open_best(const DeviceOptions& options) {
    // Asking for an instruction set is asking for the CPU.
    const GpuSurvey survey = options.instruction_set.empty() ? survey_gpus() : GpuSurvey{};
    if (survey.may_have_cards && survey.gpus.empty() && options.notify)
        options.notify("not using a GPU: " + survey.problem);
    for (const Gpu& gpu : survey.gpus) {
        if (auto device = try_gpu(gpu, options)) return device;
    }
    return open_cpu_device(options);
}

std::shared_ptr<Device> open_named_gpu(const DeviceOptions& options) {
    const std::optional<int> ordinal = cuda_ordinal(options.name);
    const GpuSurvey survey = survey_gpus();
    if (const std::string why = survey.why_none(); !why.empty())
        fail(Fault::device, "--device {}: no CUDA GPU can be used: {}; --device cpu gives the same pixels",
             options.name, why);
    if (ordinal >= std::ssize(survey.gpus)) {
        fail(Fault::device, "--device {}: the last GPU here is {}; daub devices lists them", options.name,
             survey.gpus.back().info.name);
    }
    const Gpu& gpu = ordinal ? survey.gpus[*ordinal] : *std::ranges::find(survey.gpus, "", &Gpu::problem);
    if (!gpu.problem.empty())
        fail(Fault::device, "--device {}: {}; daub devices lists the others", options.name, gpu.problem);
    return open_cuda_device(gpu, {.is_on = options.fuse});
}

}  // namespace

void Queue::clear(Graph& graph) const { graph.clear(); }

std::string GpuSurvey::why_none() const {
    if (gpus.empty()) return problem;
    return std::ranges::count(gpus, "", &Gpu::problem) > 0 ? "" : gpus.front().problem;
}

GpuTrial& gpu_trial() {
    static GpuTrial trial = nullptr;
    return trial;
}

std::shared_ptr<Device> open_device(const DeviceOptions& options) {
    if (options.check_kernels && options.name != "auto" && options.name != "cpu")
        fail(Fault::usage, "--check-kernels runs on the CPU; leave out --device {}", options.name);
    if (options.check_kernels || options.name == "cpu") return open_cpu_device(options);
    return options.name == "auto" ? open_best(options) : open_named_gpu(options);
}

std::vector<std::shared_ptr<Device>> other_gpus(const Device& first, const DeviceOptions& options, std::size_t most) {
    std::vector<std::shared_ptr<Device>> devices;
    // Those before it have been passed over already.
    bool is_later = false;
    for (const Gpu& gpu : survey_gpus().gpus) {
        if (is_later && devices.size() < most) {
            if (auto device = try_gpu(gpu, options)) devices.push_back(std::move(device));
        }
        is_later = is_later || gpu.info.name == first.info().name;
    }
    return devices;
}

DeviceInfo describe(const Device& device) { return device.info(); }

DeviceList list_devices() {
    const GpuSurvey survey = survey_gpus();
    DeviceList list{.devices = {open_cpu_device({})->info()}, .cuda_problem = survey.why_none()};
    for (const Gpu& gpu : survey.gpus) {
        if (gpu.problem.empty()) list.devices.push_back(gpu.info);
    }
    return list;
}

}  // namespace daub
