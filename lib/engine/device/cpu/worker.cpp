#include "engine/device/cpu/worker.h"

#include <algorithm>
#include <chrono>

#include "engine/device/cpu/host_memory.h"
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

}  // namespace

void Worker::place_strips(const StageRun& run) {
    const Graph& graph = *run.graph;
    const std::size_t bytes = strip_bytes(graph, *run.stage, *run.schedule);
    if (bytes > strip_capacity_) {
        strips_.reset();
        strip_capacity_ = 0;
        strips_ = allocate_host(bytes);
        strip_capacity_ = bytes;
    }
    auto* next = static_cast<std::byte*>(strips_.get());
    // Backwards, since a strip that is overwritten takes the place of the one that follows it.
    for (std::size_t index = run.stage->launches.size(); index-- > 0;) {
        const int rows = run.schedule->strip_rows[index];
        if (rows == 0) continue;
        for (const Graph::Binding& binding : graph.bindings(graph.launches()[run.stage->launches[index]])) {
            if (!binding.writes) continue;
            const Graph::Resource& resource = graph.resources()[binding.resource];
            const int heir = run.overwrites[binding.resource];
            views_[binding.resource] = heir >= 0 ? views_[heir] : storage_view(resource, next, rows);
            if (heir < 0) next += storage_bytes(resource, rows);
        }
    }
}

void Worker::prepare(const StageRun& run) {
    if (serial_ == run.serial) return;
    const Graph& graph = *run.graph;
    views_.resize(graph.resources().size());
    // Only this stage's, since others' are being filled in.
    for (const int index : run.stage->launches) {
        for (const Graph::Binding& binding : graph.bindings(graph.launches()[index]))
            views_[binding.resource] = run.views[binding.resource];
    }
    if (run.schedule != nullptr) place_strips(run);
    kernel_bytes_.resize(std::max(kernel_bytes_.size(), graph.kernel_bytes().size()));
    bound_.clear();
    written_.clear();
    written_.reserve(views_.size());  // so that the spans stay valid
    for (std::size_t index = 0; index < run.stage->launches.size(); ++index) {
        const Graph::Launch& launch = graph.launches()[run.stage->launches[index]];
        const auto kernel = std::span(kernel_bytes_).subspan(launch.first_byte, launch.byte_count);
        std::ranges::copy(graph.kernel_of(launch), kernel.data());
        bind_views(graph, launch, views_, kernel);
        const std::size_t first = written_.size();
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            if (binding.writes && graph.resources()[binding.resource].kind == Graph::Kind::texture)
                written_.push_back({views_[binding.resource], run.tallies[binding.resource]});
        }
        const std::optional<Cover>& cover = run.covers[index];
        bound_.push_back({.launch = &launch,
                          .kernel = kernel.data(),
                          .function = run.functions[index],
                          .cover = cover ? &*cover : nullptr,
                          .clears_the_rest = cover && run.stage->work[index].clears_the_rest,
                          .seconds = run.timed ? &seconds_[launch.label] : nullptr,
                          .written = std::span(written_).subspan(first)});
    }
    serial_ = run.serial;
    next_band_ = 0;
}

void Worker::run_row(const Bound& bound, int y) {
    for (int channel = 0; channel < bound.launch->layers; ++channel)
        bound.function(bound.kernel, bound.launch->grid.width, y, channel, 0);
    for (const auto& [texture, tally] : bound.written) {
        fill_aprons(texture, y);
        if (tally.nonzero != nullptr) tally.nonzero[y] = Cover::nonzero_cells(texture, y);
    }
}

void Worker::run_covered_row(const Bound& bound, int y) {
    const Cells cells = bound.cover->row(y);
    bound.cover->each_run(cells, [&](int first, int end) {
        for (int channel = 0; channel < bound.launch->layers; ++channel)
            bound.function(bound.kernel, end, y, channel, first);
    });
    for (const Written& written : bound.written) {
        const kernels::Output texture{written.texture};
        Cells stale = bound.clears_the_rest ? ~cells : 0;
        if (Cells* dirty = written.tally.written) {
            stale &= dirty[y];
            dirty[y] = (dirty[y] | cells) & ~stale;
        }
        bound.cover->each_run(stale, [&](int first, int end) {
            for (int channel = 0; channel < texture.channels; ++channel)
                std::fill(texture.row(y, channel) + first, texture.row(y, channel) + end, 0.f);
        });
        if (bound.cover->reaches_a_side(cells | stale)) fill_aprons(texture, y);
        if (written.tally.nonzero != nullptr)
            written.tally.nonzero[y] = cells != 0 ? Cover::nonzero_cells(texture, y) : 0;
    }
}

void Worker::run_rows(const std::vector<Schedule::Row>& rows) {
    for (const auto [index, y] : rows) {
        const Bound& bound = bound_[index];
        const Stopwatch stopwatch(bound.seconds);
        bound.cover != nullptr ? run_covered_row(bound, y) : run_row(bound, y);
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
    bound_[0].function(bound_[0].kernel, end, begin, 0, 0);
}

}  // namespace daub
