#pragma once

#include "core/size.h"

namespace daub::hud {

/// From `left` and `top` up to but not including `right` and `bottom`.
struct Box {
    int left = 0;
    int top = 0;
    int right = 0;
    int bottom = 0;

    [[nodiscard]] int width() const { return right - left; }
    [[nodiscard]] int height() const { return bottom - top; }
    [[nodiscard]] Box grown(int across, int down, Size within) const;
    /// The smallest that holds both. An empty box adds nothing.
    [[nodiscard]] Box joined(const Box& other) const;
    /// Low, and near an edge of the frame.
    [[nodiscard]] bool lies_like_a_hud(Size frame) const;

    /// Calls `visit` with each pixel's place in a picture that is stored row by row.
    template <class Visit>
    void each(Size picture, const Visit& visit) const {
        for (int y = top; y < bottom; ++y) {
            for (int x = left; x < right; ++x) visit(y * picture.width + x);
        }
    }
};

}  // namespace daub::hud
