#include "cli/gpu_notices.h"

#include "cli/console.h"
#include "engine/device/device.h"
#include "engine/device/gpus.h"
#include "tools/self_test/gpu_trial.h"

namespace daub::cli {

void announce_gpu_trials() {
    gpu_trial() = [](const std::shared_ptr<Device>& gpu) {
        if (std::optional<std::string> known = remembered_verdict(*gpu->gpu_facts())) return std::move(*known);
        const std::string name = gpu->info().name;
        tell("testing " + name + " against the CPU, since this is its first use");
        std::string verdict = try_gpu_once(gpu);
        if (!remembered_verdict(*gpu->gpu_facts()))
            tell("daub's cache cannot be written, so " + name +
                 " is tested in every run; set DAUB_CACHE to a folder that can");
        return verdict;
    };
}

void warn_if_failed(const Device& device, const Notify& warn) {
    const GpuFacts* gpu = device.gpu_facts();
    const std::string problem = gpu != nullptr ? remembered_verdict(*gpu).value_or("") : "";
    if (!problem.empty()) warn(device.info().name + " is used as asked, but " + problem);
}

}  // namespace daub::cli
