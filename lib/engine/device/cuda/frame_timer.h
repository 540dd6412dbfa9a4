#pragma once

#include "engine/device/cuda/launches.h"
#include "engine/device/gpu_facts.h"

namespace daub::cuda {

/// Times the work between marks on a stream, by the GPU's clock. All calls need the context to be current.
class Marks {
public:
    void clear() { count_ = 0; }
    void mark(Context& context, CUstream stream);
    /// From a mark to the next. The stream must have passed both.
    [[nodiscard]] double seconds_after(std::size_t mark) const;

private:
    std::vector<Event> events_;
    std::size_t count_ = 0;
};

/// All but its time.
LaunchTime describe_launch(const Launch& launch, const Graph& graph, const Plan& plan);

}  // namespace daub::cuda
