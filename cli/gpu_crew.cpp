#include "cli/gpu_crew.h"

#include <algorithm>
#include <atomic>
#include <future>

#include "cli/console.h"
#include "cli/gpu_notices.h"
#include "core/suggest.h"
#include "engine/device/device.h"
#include "engine/device/gpus.h"

namespace daub::cli {
namespace {

bool takes_any_gpu(const Task& task) {
    const std::string& name = task.run->settings.device.name;
    return task.run->device->gpu_facts() != nullptr && (name == "auto" || name == "cuda");
}

}  // namespace

void share_out(const std::vector<Task>& tasks, bool in_order, const DoTask& work) {
    const auto first = std::ranges::find_if(tasks, takes_any_gpu);
    // Jobs with the same options for their device share one.
    const auto is_movable = [&](const Task& task) {
        return first != tasks.end() && task.run->device == first->run->device;
    };
    const std::ptrdiff_t movable = in_order ? 0 : std::ranges::count_if(tasks, is_movable);
    std::vector<std::shared_ptr<Device>> others;
    if (movable > 1) {
        DeviceOptions options = first->run->settings.device;
        options.notify = tell;
        others = other_gpus(*first->run->device, options, movable - 1);
    }
    std::vector<std::string> names;
    for (const auto& gpu : others) {
        names.push_back(gpu->info().name);
        warn_if_failed(*gpu, tell);
    }
    if (!names.empty())
        tell(fmt::format("spreading the inputs over {}, {}", first->run->device->info().name, join(names)));

    std::vector<std::atomic_flag> is_taken(tasks.size());
    std::atomic<bool> has_thrown = false;
    const auto serve = [&](const std::shared_ptr<Device>& gpu) {
        try {
            for (std::size_t index = 0; index < tasks.size() && !has_thrown; ++index) {
                if ((gpu && !is_movable(tasks[index])) || is_taken[index].test_and_set()) continue;
                work(index, gpu ? gpu : tasks[index].run->device);
            }
        } catch (...) {
            has_thrown = true;
            throw;
        }
    };
    std::vector<std::future<void>> helpers;
    helpers.reserve(others.size());
    for (const auto& gpu : others) helpers.push_back(std::async(std::launch::async, serve, gpu));
    serve(nullptr);
    for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace daub::cli
