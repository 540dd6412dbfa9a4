#pragma once

#include <vector>

#include "engine/device/layout.h"
#include "engine/device/regions.h"

namespace daub {

/// Launches that run together, row by row, passing strips to each other. An item kernel is a stage of its own.
struct Stage {
    std::vector<int> launches;  ///< producers first
    std::vector<int> born;      ///< the whole textures and buffers that need memory from here on
    std::vector<int> dying;     ///< those whose memory is free afterwards
    std::vector<Work> work;     ///< of each launch; empty if all do everything
};

struct Plan {
    std::vector<Stage> stages;
    std::vector<bool> is_strip;  ///< by resource: only a few of its rows exist at a time
    std::vector<bool> is_used;   ///< by resource
};

/// Drops the launches that nothing depends on and orders the rest. With `fusing_threads` of 0 each is its own stage;
/// otherwise they are fused as far as pays when a frame is split between that many threads, and limited to the
/// regions that masks allow.
Plan make_plan(const Graph& graph, int fusing_threads);

/// Fills in when each buffer is born and dies, for stages that have only their launches.
void find_lifetimes(const Graph& graph, Plan& plan);

/// The memory that a stage takes as it starts. State from an earlier frame has its memory already.
std::size_t taken_bytes(const Graph& graph, const Stage& stage);
/// And what is free again after it.
std::size_t freed_bytes(const Graph& graph, const Stage& stage);

/// The most memory that whole textures and buffers take at one time.
std::size_t peak_bytes(const Graph& graph, const Plan& plan);

}  // namespace daub
