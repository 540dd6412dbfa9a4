#pragma once

#include <cstddef>

#include "engine/device/cpu/overlap.h"
#include "engine/device/cpu/schedule.h"
#include "engine/device/storage.h"

namespace daub {

/// Follows what a CPU queue would allocate for a clip's graphs, without running them or taking the memory. It takes
/// every matte to fill the frame.
class CpuFootprint {
public:
    explicit CpuFootprint(Overlap overlap);
    CpuFootprint(const CpuFootprint&) = delete;
    CpuFootprint& operator=(const CpuFootprint&) = delete;

    /// In the order in which they would be submitted.
    void add(const Graph& graph);
    /// A queue gives nothing back, so this is also the peak.
    [[nodiscard]] std::size_t bytes() const { return stored_bytes_ + ahead_bytes_ + overlap_.threads * strip_bytes_; }

private:
    [[nodiscard]] std::size_t most_ahead(const Graph& graph, const Plan& plan) const;

    Overlap overlap_;
    std::size_t ahead_bytes_ = 0;  ///< of the last frame, which is like all that follow
    std::size_t stored_bytes_ = 0;
    std::size_t strip_bytes_ = 0;  ///< of one thread
    ScheduleCache schedules_;
    Storage storage_;
};

}  // namespace daub
