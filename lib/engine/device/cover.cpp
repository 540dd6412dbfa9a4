#include "engine/device/cover.h"

#include <algorithm>
#include <cmath>

#include "kernels/dialect/textures.h"

namespace daub {

int Cover::cell_width_for(int width) { return ((width - 1) / (cell_count * kernels::apron) + 1) * kernels::apron; }

Cover::Cover(Size size) : size_(size), cell_width_(cell_width_for(size.width)) {}

Cover::Cover(Size size, std::span<const Cells> rows) : Cover(size) {
    for (int y = 0; y < size.height; ++y) {
        for (int band = y * band_count / size.height; band * size.height < (y + 1) * band_count; ++band)
            bands_[band] |= rows[y];
    }
}

void Cover::add_near(const Cover& other, float across, float down) {
    const int reach = static_cast<int>(std::ceil(std::min(down, 1.f) * band_count));
    const float scale = static_cast<float>(size_.width) / static_cast<float>(other.size_.width);
    const float margin = across * static_cast<float>(size_.width);
    const auto cell_at = [&](float x) {
        return static_cast<int>(std::clamp(x, 0.f, static_cast<float>(size_.width - 1))) / cell_width_;
    };
    Cells last_near = 0;
    Cells own = 0;
    for (int band = 0; band < band_count; ++band) {
        Cells near = 0;
        for (int index = std::max(band - reach, 0); index <= std::min(band + reach, band_count - 1); ++index)
            near |= other.bands_[index];
        if (near != last_near) {
            own = 0;
            other.each_run(near, [&](int first, int end) {
                // A quarter of a pixel allows for rounding, and reaches no centre that is not meant.
                const int low = cell_at(static_cast<float>(first) * scale - margin + 0.25f);
                const int high = cell_at(static_cast<float>(end) * scale + margin - 0.25f);
                own |= (~Cells{0} << low) & (~Cells{0} >> (cell_count - 1 - high));
            });
            last_near = near;
        }
        bands_[band] |= own;
    }
}

Cells Cover::nonzero_cells(const kernels::View& texture, int y) {
    const int cell_width = cell_width_for(texture.width);
    Cells cells = 0;
    for (int channel = 0; channel < texture.channels; ++channel) {
        const float* row = kernels::Output{texture}.row(y, channel);
        for (int cell = 0, x = 0; x < texture.width; ++cell) {
            int bits = 0;
            for (const int end = std::min(x + cell_width, texture.width); x < end; x += kernels::apron) {
                for (int lane = 0; lane < kernels::apron; ++lane) bits |= kernels::bits_of(row[x + lane]);
            }
            cells |= Cells{bits != 0 ? 1U : 0U} << cell;
        }
    }
    return cells;
}

}  // namespace daub
