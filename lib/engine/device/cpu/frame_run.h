#pragma once

#include <atomic>
#include <exception>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/device/cpu/compiled_shaders.h"
#include "engine/device/cpu/host_memory.h"
#include "engine/device/cpu/kernel_table.h"
#include "engine/device/cpu/task_board.h"
#include "engine/device/cpu/worker.h"

namespace daub {

/// What the frames of one CPU queue share.
struct Workshop {
    Workshop(const KernelTable& table, CompiledShaders* compiler, bool checks, bool times, int threads)
        : kernels(table), shaders(compiler), checks_contracts(checks), timed(times), workers(threads) {}

    const KernelTable& kernels;
    CompiledShaders* shaders;  ///< null: all are interpreted
    bool checks_contracts;
    bool timed;
    std::vector<Worker> workers;  ///< by member of the team
    std::shared_ptr<HostPool> pool = std::make_shared<HostPool>();
    ScheduleCache schedules;
    std::uint64_t stages_made = 0;
    /// Frames from this number on do nothing more, since one of them has failed or nobody waits for them.
    std::atomic<std::uint64_t> stopped_from = UINT64_MAX;
    std::mutex failure_mutex;
    std::exception_ptr failure;

    void stop_from(std::uint64_t frame, const std::exception_ptr& cause);
};

/// A frame's stages as tasks, each after those of this frame and of earlier ones that it depends on. The last is after
/// all the others, and does no work. They hold a copy of the graph.
std::vector<std::shared_ptr<Task>> make_frame_tasks(Workshop& shop, std::uint64_t number, const Graph& graph,
                                                    Plan plan);

}  // namespace daub
