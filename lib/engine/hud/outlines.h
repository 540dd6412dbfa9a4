#pragma once

#include "engine/hud/stillness.h"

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

/// Still edges that hang together: a word, an icon, a bar.
struct Outline {
    Box box;
    std::vector<int> pixels;
    /// The scene moves right behind it. Any other may be a part of the scene that rests, and has to look like a HUD.
    bool is_over_motion = false;
};

struct Outlines {
    /// False if too little moved, or too much did not: then the HUD cannot be told from the scene.
    bool is_telling = false;
    std::vector<Outline> found;
};

/// A scene often rests for a moment, so the shorter a span is, the more it has to show.
struct Demands {
    int least_moving_percent = 0;  ///< of the cells that have still edges
    bool is_brief = false;         ///< an opaque element keeps only what is certain
    bool is_long = false;          ///< whatever stands still over motion counts, however faint
};

Outlines find_outlines(const Stillness& stillness, const Demands& span);

}  // namespace daub::hud
