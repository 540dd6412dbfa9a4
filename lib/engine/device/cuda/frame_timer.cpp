#include "engine/device/cuda/frame_timer.h"

namespace daub::cuda {

void Marks::mark(Context& context, CUstream stream) {
    if (count_ == events_.size()) events_.push_back(context.event(true));
    check(driver().cuEventRecord(events_[count_++].get(), stream), "timing a frame");
}

double Marks::seconds_after(std::size_t mark) const {
    float milliseconds = 0;
    check(driver().cuEventElapsedTime(&milliseconds, events_[mark].get(), events_[mark + 1].get()), "timing a frame");
    return milliseconds / 1e3;
}

LaunchTime describe_launch(const Launch& launch, const Graph& graph, const Plan& plan) {
    const auto attribute = [&](CUfunction_attribute which) {
        int value = 0;
        check(driver().cuFuncGetAttribute(&value, which, launch.function), "describing a kernel");
        return value;
    };
    const std::vector<int>& steps = plan.stages[launch.stage].launches;
    LaunchTime described{.kernel = std::string(launch.name),
                         .pass = std::string(graph.launches()[steps.back()].label),
                         .blocks = launch.blocks,
                         .threads = {launch.threads.width, launch.threads.height},
                         .registers = attribute(CU_FUNC_ATTRIBUTE_NUM_REGS),
                         .shared_bytes = attribute(CU_FUNC_ATTRIBUTE_SHARED_SIZE_BYTES) + launch.shared_bytes,
                         .local_bytes = attribute(CU_FUNC_ATTRIBUTE_LOCAL_SIZE_BYTES)};
    for (const int step : steps) {
        if (steps.size() > 1) described.steps.emplace_back(graph.launches()[step].kernel.name);
    }
    return described;
}

}  // namespace daub::cuda
