#pragma once

#include <cstddef>
#include <map>

#include "engine/device/cpu/schedule.h"
#include "engine/device/storage.h"

namespace daub {

/// Follows what a CPU queue would allocate for a clip's graphs, without running them or taking the memory.
class CpuFootprint {
public:
    explicit CpuFootprint(int threads);
    CpuFootprint(const CpuFootprint&) = delete;
    CpuFootprint& operator=(const CpuFootprint&) = delete;

    /// In the order in which they would be submitted.
    void add(const Graph& graph);
    /// A queue gives nothing back, so this is also the peak.
    [[nodiscard]] std::size_t bytes() const { return stored_bytes_ + threads_ * strip_bytes_; }

private:
    int threads_;
    std::size_t stored_bytes_ = 0;
    std::size_t strip_bytes_ = 0;                              ///< of one thread
    std::map<std::vector<std::int32_t>, Schedule> schedules_;  ///< only their strips
    Storage storage_;
};

}  // namespace daub
