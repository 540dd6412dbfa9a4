#pragma once

#include <map>
#include <memory>
#include <vector>

#include "engine/device/cpu/compiled_shaders.h"
#include "engine/device/cpu/kernel_table.h"
#include "engine/device/cpu/schedule.h"

namespace daub {

std::shared_ptr<void> allocate_host(std::size_t bytes);
/// What `allocate_host` takes for that many.
std::size_t host_bytes(std::size_t bytes);

/// One run of a stage, as every thread sees it.
struct StageRun {
    const Graph& graph;
    const Stage& stage;
    const Schedule* schedule;  ///< null for an item kernel
    const std::vector<kernels::View>& views;
    const KernelTable& kernels;
    const std::map<int, CompiledKernel>& compiled;  ///< by launch
    std::uint64_t serial;                           ///< differs from run to run
    bool timed;
};

/// What one thread owns: its strips, and the kernels bound to them.
class Worker {
public:
    void run_band(const StageRun& run, int band);
    void run_items(const StageRun& run, int begin, int end);
    [[nodiscard]] const std::map<std::string_view, double>& seconds() const { return seconds_; }

private:
    struct Bound {
        const Graph::Launch* launch;
        kernels::CpuFunction function;
        double* seconds;                         ///< null unless timed
        std::span<const kernels::View> written;  ///< the textures, whose aprons need filling
    };

    void prepare(const StageRun& run);
    void place_strips(const StageRun& run);
    void run_rows(const std::vector<Schedule::Row>& rows);

    std::uint64_t serial_ = 0;
    int next_band_ = 0;
    std::shared_ptr<void> strips_;
    std::size_t strip_capacity_ = 0;
    std::vector<kernels::View> views_;
    std::vector<std::byte> kernel_bytes_;
    std::vector<Bound> bound_;
    std::vector<kernels::View> written_;
    std::map<std::string_view, double> seconds_;
};

/// Repeats the edge values of a texture's row into its aprons.
void fill_aprons(const kernels::View& texture, int y);

}  // namespace daub
