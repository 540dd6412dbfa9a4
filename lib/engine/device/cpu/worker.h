#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "engine/device/cover.h"
#include "engine/device/cpu/schedule.h"

namespace daub {

/// One run of a stage, as every thread sees it.
struct StageRun {
    /// What is kept track of while a texture is written. Both are by row, and may be null.
    struct Tally {
        Cells* nonzero = nullptr;  ///< of a mask
        Cells* written = nullptr;  ///< see `HostBlock`
    };

    const Graph* graph = nullptr;
    const Stage* stage = nullptr;
    const Schedule* schedule = nullptr;           ///< null for an item kernel
    std::vector<int> overwrites;                  ///< see `find_overwrites`
    const kernels::View* views = nullptr;         ///< by resource, for all but strips
    const Tally* tallies = nullptr;               ///< by resource
    std::vector<kernels::CpuFunction> functions;  ///< for each of the stage's launches
    std::vector<std::optional<Cover>> covers;     ///< likewise: the part that it computes, unless that is all
    std::uint64_t serial = 0;                     ///< differs from run to run
    bool timed = false;
};

/// What one thread owns: its strips, and the kernels bound to them.
class Worker {
public:
    void run_band(const StageRun& run, int band);
    void run_items(const StageRun& run, int begin, int end);
    [[nodiscard]] const std::map<std::string_view, double>& seconds() const { return seconds_; }

private:
    struct Written {
        kernels::View texture;
        StageRun::Tally tally;
    };

    struct Bound {
        const Graph::Launch* launch;
        const std::byte* kernel;
        kernels::CpuFunction function;
        const Cover* cover;  ///< null if it computes everything
        bool clears_the_rest;
        double* seconds;  ///< null unless timed
        std::span<const Written> written;
    };

    void prepare(const StageRun& run);
    void place_strips(const StageRun& run);
    void run_rows(const std::vector<Schedule::Row>& rows);
    static void run_row(const Bound& bound, int y);
    static void run_covered_row(const Bound& bound, int y);

    std::uint64_t serial_ = 0;
    int next_band_ = 0;
    std::shared_ptr<void> strips_;
    std::size_t strip_capacity_ = 0;
    std::vector<kernels::View> views_;
    std::vector<std::byte> kernel_bytes_;
    std::vector<Bound> bound_;
    std::vector<Written> written_;
    std::map<std::string_view, double> seconds_;
};

}  // namespace daub
