#include "engine/frame/overlay.h"

#include "engine/frame/masks.h"
#include "engine/ops/channels.h"
#include "engine/ops/crop.h"
#include "engine/ops/fill_holes.h"
#include "engine/picture/unpack.h"
#include "kernels/picture/hud.h"

namespace daub {
namespace {

/// A pixel that is protected at all holds some of the overlay's colour, so none of it is kept.
Texture hole_of(Graph& graph, Texture mask) { return ramp(graph, mask, 4, 0); }

/// What is filled in is smooth, so it is worked out at half the size.
Texture filled_in(Graph& graph, Texture picture, Texture hole) {
    const Texture known = ramp(graph, hole, -1, 1);
    const auto halved = [&](Texture texture) {
        return resample(graph, texture, divided(picture.size, 2), Sampling::area);
    };
    const Texture guess = fill_weighted(graph, halved(multiply(graph, picture, known)), halved(known), 2);
    return fade(graph, {picture}, {resample(graph, guess, picture.size)}, 1, hole).color;
}

}  // namespace

Overlay lift_overlay(Graph& graph, const Frame& frame, Texture picture) {
    if (!frame.side) return {};
    const SideInputs& side = *frame.side;
    const Size size = picture.size;
    Overlay overlay;
    Texture hole = side.fills_protected ? protected_pixels(graph, frame, size) : Texture{};
    if (side.hud) {
        const Texture small = unpack_values(graph, side.hud->frame, Content::data).color;
        const Texture codes = resample(graph, crop(graph, small, side.window), size, Sampling::tent);
        const bool is_alone = side.protects_hud && !hole;
        const Texture behind = filled_in(graph, picture, hole_of(graph, codes));
        overlay.hud = graph.run(
            kernels::CoverHud{graph.read(codes), graph.read(picture), graph.read(behind), graph.write(size, 1)});
        if (is_alone) return {overlay.hud, behind};
        if (side.protects_hud) hole = add(graph, hole, codes);
    }
    if (hole) overlay.scene = filled_in(graph, picture, hole_of(graph, hole));
    return overlay;
}

Texture without_filling(Graph& graph, Texture result, Texture scene, Texture picture) {
    if (result == scene) return picture;
    return graph.run(kernels::UndoFilling{graph.read(as_color(graph, result)), graph.read(scene), graph.read(picture),
                                          graph.write(picture.size, 3)});
}

}  // namespace daub
