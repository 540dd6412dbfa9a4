#pragma once

#include "engine/hud/box.h"
#include "engine/hud/stillness.h"

namespace daub::hud {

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
