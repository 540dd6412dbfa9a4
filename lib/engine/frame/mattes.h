#pragma once

#include <map>

#include "core/side_inputs.h"
#include "engine/ops/image.h"

namespace daub {

/// A frame's mattes. Those that nothing reads cost nothing.
struct Mattes {
    Texture all;                ///< what any selects; nothing if there are none
    std::vector<Texture> each;  ///< in the order of the side inputs
    std::map<std::string, Texture> named;
    std::vector<Texture> things;  ///< the tracked ones
    Texture thing_ids;            ///< their numbers from 1, if that is the id pass
    bool is_guessed = false;      ///< what moves was taken, for want of another matte
    /// They come from the picture alone, tracked or guessed. Filters then default to looks that allow for that.
    bool is_estimated = false;
    Texture picture;  ///< for softening what ids select; nothing if they stay hard

    /// 1 where `ids` has one of the values.
    [[nodiscard]] Texture select(Graph& graph, Texture ids, const std::vector<float>& wanted, Size size) const;
};

/// If the frame has tracked things and no id pass, it is given one that numbers them.
Mattes make_mattes(Graph& graph, const SideInputs& side, const Image& source, PerPass<Texture>& passes,
                   Texture node_ids, Texture hud = {});

}  // namespace daub
