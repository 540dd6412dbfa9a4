#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "core/size.h"
#include "kernels/dialect/layout.h"

namespace daub {

/// One bit for each cell of a row.
using Cells = std::uint64_t;

/// Which parts of a picture count, on a coarse grid: 64 cells across, each a whole number of vectors, and 128 bands.
class Cover {
public:
    static constexpr int cell_count = 64;
    static constexpr int band_count = 128;
    /// Of a picture's height and width.
    static constexpr float band_share = 1.f / band_count;
    static float cell_share(int width) { return static_cast<float>(cell_width_for(width)) / static_cast<float>(width); }

    /// With nothing covered.
    explicit Cover(Size size);
    /// From the `nonzero_cells` of each row of a mask.
    Cover(Size size, std::span<const Cells> rows);

    /// Adds what lies near another cover, by shares of the picture's width and height.
    void add_near(const Cover& other, float across, float down);

    [[nodiscard]] Cells row(int y) const { return bands_[(2 * y + 1) * (band_count / 2) / size_.height]; }

    /// Calls `visit(first, end)` for each run of columns that `cells` covers.
    template <class Visit>
    void each_run(Cells cells, Visit visit) const {
        while (cells != 0) {
            const int first = std::countr_zero(cells);
            const int end = first + std::countr_one(cells >> first);
            if (first * cell_width_ >= size_.width) return;
            visit(first * cell_width_, std::min(end * cell_width_, size_.width));
            cells = end == cell_count ? 0 : cells >> end << end;
        }
    }

    [[nodiscard]] bool reaches_a_side(Cells cells) const {
        return (cells & (Cells{1} | Cells{1} << (size_.width - 1) / cell_width_)) != 0;
    }

    /// The cells of a texture's row that hold anything but +0. Its aprons must be filled.
    static Cells nonzero_cells(const kernels::View& texture, int y);

private:
    static int cell_width_for(int width);

    Size size_;
    int cell_width_;
    std::array<Cells, band_count> bands_{};
};

}  // namespace daub
