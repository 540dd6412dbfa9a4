#include "engine/device/cpu/contracts.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>

#include "core/error.h"
#include "engine/device/regions.h"
#include "engine/device/storage.h"
#include "kernels/dialect/textures.h"

namespace daub {
namespace {

constexpr float poison = std::numeric_limits<float>::quiet_NaN();

/// A texture in which only the values that have been revealed are the real ones.
class Decoy {
public:
    Decoy(const Graph::Resource& resource, const kernels::View& real)
        : real_{real},
          memory_(storage_bytes(resource, real.height) / sizeof(float), poison),
          view_{storage_view(resource, memory_.data(), real.height)} {}

    [[nodiscard]] const kernels::View& view() const { return view_; }

    template <class Shown>
    void reveal(int first_row, int last_row, Shown is_shown) const {
        for (int y = first_row; y <= last_row; ++y) {
            for (int channel = 0; channel < view_.channels; ++channel) {
                const float* from = real_.row(y, channel);
                float* to = view_.row(y, channel);
                for (int x = 0; x < view_.width; ++x) to[x] = is_shown(x) ? from[x] : poison;
            }
            fill_aprons(view_, y);
        }
    }

private:
    kernels::Output real_;
    std::vector<float> memory_;
    kernels::Output view_;
};

class Rerun {
public:
    Rerun(const Graph& graph, const Graph::Launch& launch, const std::vector<kernels::View>& views,
          const KernelTable& table)
        : graph_(graph),
          launch_(launch),
          views_(views),
          function_(table.at(launch.kernel.name)->function),
          expected_(results()) {}

    void check_rows(const Graph::Binding& binding) {
        const Decoy decoy(graph_.resources()[binding.resource], views_[binding.resource]);
        bind(binding, decoy);
        const int last_row = decoy.view().height - 1;
        for (int y = 0; y < launch_.grid.height; ++y) {
            const int first = std::clamp(binding.rows.middle(y) - binding.rows.above, 0, last_row);
            const int last = std::clamp(binding.rows.middle(y) + binding.rows.below, 0, last_row);
            decoy.reveal(first, last, [](int) { return true; });
            run_row(y);
            decoy.reveal(first, last, [](int) { return false; });
        }
        if (results() != expected_) refuse(binding, "rows that its launch does not declare");
    }

    /// Any two columns differ in some bit. So if only what the columns with a bit need is shown, and then what those
    /// without it need, each column is run once without each of the others' values. A few rows stand for all.
    void check_columns(const Graph::Binding& binding, const Columns& reach) {
        const Decoy decoy(graph_.resources()[binding.resource], views_[binding.resource]);
        const int last_column = decoy.view().width - 1;
        const int last_row = decoy.view().height - 1;
        const std::array rows{0, launch_.grid.height / 3, launch_.grid.height / 2, launch_.grid.height - 1};
        bind(binding, decoy);
        for (int bit = 1; bit < launch_.grid.width; bit *= 2) {
            for (const int wanted : {0, bit}) {
                const auto is_checked = [&](int x) { return (x & bit) == wanted; };
                std::vector<char> is_shown(decoy.view().width);
                for (int x = 0; x < launch_.grid.width; ++x) {
                    if (!is_checked(x)) continue;
                    std::fill(is_shown.begin() + std::clamp(reach.middle(x) - reach.above, 0, last_column),
                              is_shown.begin() + std::clamp(reach.middle(x) + reach.below, 0, last_column) + 1, 1);
                }
                for (const int y : rows) {
                    decoy.reveal(std::clamp(binding.rows.middle(y) - binding.rows.above, 0, last_row),
                                 std::clamp(binding.rows.middle(y) + binding.rows.below, 0, last_row),
                                 [&](int x) { return is_shown[x] != 0; });
                    run_row(y);
                }
                if (!is_as_expected(is_checked))
                    refuse(binding,
                           "columns that its launch does not declare, though it is said to be fusable or local");
            }
        }
        bind_real();
        for (const int y : rows) run_row(y);
    }

private:
    [[noreturn]] void refuse(const Graph::Binding& binding, std::string_view what) const {
        fail(Fault::device,
             "{}: the kernel {} reads {}, in its input {}; this is a fault in daub, which --no-fuse avoids",
             launch_.label, launch_.kernel.name, what, &binding - graph_.bindings(launch_).data() + 1);
    }

    void bind_real() { kernel_ = bound_kernel(graph_, launch_, views_); }

    void bind(const Graph::Binding& binding, const Decoy& decoy) {
        bind_real();
        std::memcpy(&kernel_[binding.view_offset], &decoy.view(), sizeof(kernels::View));
    }

    void run_row(int y) {
        for (int channel = 0; channel < launch_.layers; ++channel)
            function_(kernel_.data(), launch_.grid.width, y, channel, 0);
        for (const Graph::Binding& binding : graph_.bindings(launch_)) {
            if (binding.writes && graph_.resources()[binding.resource].kind == Graph::Kind::texture)
                fill_aprons(views_[binding.resource], y);
        }
    }

    /// Calls `visit(bytes, element_bytes)` for each row of each channel that the launch writes.
    template <class Visit>
    void each_result_row(Visit visit) const {
        for (const Graph::Binding& binding : graph_.bindings(launch_)) {
            if (!binding.writes) continue;
            const Graph::Resource& resource = graph_.resources()[binding.resource];
            const kernels::Output view{views_[binding.resource]};
            for (int line = 0; line < view.height * resource.channels; ++line) {
                const std::byte* row =
                    resource.kind == Graph::Kind::texture
                        ? reinterpret_cast<const std::byte*>(
                              view.row(line / resource.channels, line % resource.channels))
                        : static_cast<const std::byte*>(view.data) + std::ptrdiff_t{line} * view.row_stride;
                visit(std::span(row, std::size_t{1} * view.width * resource.element_bytes), resource.element_bytes);
            }
        }
    }

    [[nodiscard]] std::vector<std::byte> results() const {
        std::vector<std::byte> bytes;
        each_result_row(
            [&](std::span<const std::byte> row, int) { bytes.insert(bytes.end(), row.begin(), row.end()); });
        return bytes;
    }

    /// In some columns of the grid. A plane may be twice as wide.
    template <class Checked>
    [[nodiscard]] bool is_as_expected(Checked is_checked) const {
        bool agrees = true;
        const std::byte* expected = expected_.data();
        each_result_row([&](std::span<const std::byte> row, std::size_t size) {
            const bool is_same = std::memcmp(row.data(), expected, row.size()) == 0;
            for (std::size_t at = 0; !is_same && at < row.size(); at += size) {
                if (is_checked(static_cast<int>(at * launch_.grid.width / row.size())))
                    agrees = agrees && std::memcmp(&row[at], expected + at, size) == 0;
            }
            expected += row.size();
        });
        return agrees;
    }

    const Graph& graph_;
    const Graph::Launch& launch_;
    const std::vector<kernels::View>& views_;
    kernels::CpuFunction function_;
    std::vector<std::byte> expected_;
    std::vector<std::byte> kernel_;
};

}  // namespace

void check_contracts(const Graph& graph, const Graph::Launch& launch, const std::vector<kernels::View>& views,
                     const KernelTable& table) {
    if (launch.kernel.domain == kernels::Domain::items) return;
    Rerun rerun(graph, launch, views, table);
    for (const Graph::Binding& binding : graph.bindings(launch)) {
        const Graph::Resource& resource = graph.resources()[binding.resource];
        if (binding.writes || resource.kind != Graph::Kind::texture) continue;
        if (binding.rows != Rows::anywhere()) rerun.check_rows(binding);
        const Columns columns = graph.columns_of(launch, binding);
        if (reads_declared_columns(launch) && columns != Columns::anywhere()) rerun.check_columns(binding, columns);
    }
}

}  // namespace daub
