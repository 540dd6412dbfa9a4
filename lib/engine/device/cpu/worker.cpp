#include "engine/device/cpu/worker.h"

#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>

#include "core/error.h"
#include "engine/device/storage.h"

namespace daub {
namespace {

/// Adds its lifetime to a total, if there is one.
class Stopwatch {
public:
    explicit Stopwatch(double* total) : total_(total), start_(total != nullptr ? Clock::now() : Clock::time_point()) {}
    ~Stopwatch() {
        if (total_ != nullptr) *total_ += std::chrono::duration<double>(Clock::now() - start_).count();
    }
    Stopwatch(const Stopwatch&) = delete;
    Stopwatch& operator=(const Stopwatch&) = delete;

private:
    using Clock = std::chrono::steady_clock;
    double* total_;
    Clock::time_point start_;
};

constexpr std::size_t huge_page = std::size_t{2} << 20;

std::size_t alignment_for(std::size_t bytes) { return bytes >= huge_page / 2 ? huge_page : 128; }

}  // namespace

std::size_t host_bytes(std::size_t bytes) {
    const std::size_t alignment = alignment_for(bytes);
    return (bytes + alignment - 1) / alignment * alignment;
}

std::shared_ptr<void> allocate_host(std::size_t bytes) {
    const std::size_t alignment = alignment_for(bytes);
    const std::size_t rounded = host_bytes(bytes);
    void* memory = std::aligned_alloc(alignment, rounded);
    if (memory == nullptr) {
        fail(Fault::device, "out of memory for a buffer of {} MB; try a smaller --size or fewer --threads",
             bytes >> 20);
    }
    // A stencil touches many rows at once, each on its own small page.
    if (alignment == huge_page) madvise(memory, rounded, MADV_HUGEPAGE);
    return {memory, std::free};
}

void fill_aprons(const kernels::View& texture, int y) {
    for (int channel = 0; channel < texture.channels; ++channel) {
        float* row = kernels::Output{texture}.row(y, channel);
        const float first = row[0];
        const float last = row[texture.width - 1];
        std::fill_n(row - kernels::apron, kernels::apron, first);
        std::fill_n(row + texture.width, kernels::apron, last);
    }
}

void Worker::place_strips(const StageRun& run) {
    const std::size_t bytes = strip_bytes(run.graph, run.stage, *run.schedule);
    if (bytes > strip_capacity_) {
        strips_.reset();
        strips_ = allocate_host(bytes);
        strip_capacity_ = bytes;
    }
    auto* next = static_cast<std::byte*>(strips_.get());
    const std::vector<int> overwritten_by = find_overwrites(run.graph, run.stage, *run.schedule);
    // Backwards, since a strip that is overwritten takes the place of the one that follows it.
    for (std::size_t index = run.stage.launches.size(); index-- > 0;) {
        const int rows = run.schedule->strip_rows[index];
        if (rows == 0) continue;
        for (const Graph::Binding& binding : run.graph.bindings(run.graph.launches()[run.stage.launches[index]])) {
            if (!binding.writes) continue;
            const Graph::Resource& resource = run.graph.resources()[binding.resource];
            const int heir = overwritten_by[binding.resource];
            views_[binding.resource] = heir >= 0 ? views_[heir] : storage_view(resource, next, rows);
            if (heir < 0) next += storage_bytes(resource, rows);
        }
    }
}

void Worker::prepare(const StageRun& run) {
    if (serial_ == run.serial) return;
    views_ = run.views;
    if (run.schedule != nullptr) place_strips(run);
    kernel_bytes_ = run.graph.kernel_bytes();
    bound_.clear();
    written_.clear();
    written_.reserve(views_.size());  // so that the spans stay valid
    for (const int index : run.stage.launches) {
        const Graph::Launch& launch = run.graph.launches()[index];
        bind_views(run.graph, launch, views_, std::span(kernel_bytes_).subspan(launch.first_byte, launch.byte_count));
        const std::size_t first = written_.size();
        for (const Graph::Binding& binding : run.graph.bindings(launch)) {
            if (binding.writes && run.graph.resources()[binding.resource].kind == Graph::Kind::texture)
                written_.push_back(views_[binding.resource]);
        }
        const auto compiled = run.compiled.find(index);
        bound_.push_back(
            {&launch, compiled != run.compiled.end() ? *compiled->second : run.kernels.at(launch.kernel.name)->function,
             run.timed ? &seconds_[launch.label] : nullptr, std::span(written_).subspan(first)});
    }
    serial_ = run.serial;
    next_band_ = 0;
}

void Worker::run_rows(const std::vector<Schedule::Row>& rows) {
    for (const auto [index, y] : rows) {
        const auto& [launch, function, seconds, written] = bound_[index];
        const Stopwatch stopwatch(seconds);
        for (int channel = 0; channel < launch->layers; ++channel) {
            function(&kernel_bytes_[launch->first_byte], launch->grid.width, y, channel);
        }
        for (const kernels::View& texture : written) fill_aprons(texture, y);
    }
}

void Worker::run_band(const StageRun& run, int band) {
    prepare(run);
    if (band != next_band_) run_rows(run.schedule->bands[band].warm_up);
    run_rows(run.schedule->bands[band].rows);
    next_band_ = band + 1;
}

void Worker::run_items(const StageRun& run, int begin, int end) {
    prepare(run);
    const Stopwatch stopwatch(bound_[0].seconds);
    bound_[0].function(&kernel_bytes_[bound_[0].launch->first_byte], end, begin, 0);
}

}  // namespace daub
