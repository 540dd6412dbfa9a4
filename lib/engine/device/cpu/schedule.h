#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "engine/device/plan.h"

namespace daub {

/// The order in which a stage's rows are made, so that each strip's rows are used while still in the cache.
struct Schedule {
    struct Row {
        int launch;  ///< index into the stage
        int y;
    };

    /// A slice of the frame that one thread makes.
    struct Band {
        std::vector<Row> warm_up;  ///< strip rows of earlier bands, needed unless the thread has just made those
        std::vector<Row> rows;
    };

    std::vector<Band> bands;
    std::vector<int> strip_rows;  ///< by launch: how many rows of its outputs exist at once; 0 if they are whole
};

/// Keeps schedules from frame to frame.
class ScheduleCache {
public:
    std::shared_ptr<const Schedule> find(const Graph& graph, const Plan& plan, const Stage& stage, int threads);

private:
    std::map<std::vector<std::int32_t>, std::shared_ptr<const Schedule>> known_;
};

/// By resource: the strip that is written over it, and whose memory it therefore shares; or -1.
std::vector<int> find_overwrites(const Graph& graph, const Stage& stage, const Schedule& schedule);

/// The most memory that one thread's strips take.
std::size_t strip_bytes(const Graph& graph, const Stage& stage, const Schedule& schedule);

}  // namespace daub
