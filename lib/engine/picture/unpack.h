#pragma once

#include "core/frame.h"
#include "core/window.h"
#include "engine/ops/half_sizes.h"
#include "engine/picture/color_table.h"

namespace daub {

/// A frame upright, progressive and at the working size, with straight alpha.
struct Unpacked {
    Image display;
    Texture linear;
    HalfSizes halves;
    /// Linear too, but neither tone-mapped nor clipped: it may be far above 1, or negative.
    Texture light;
    /// Of an element: its alpha, raised where it glows. Premultiplied colour has been divided by this.
    Texture presence;
};

/// `primaries` are those of the output: the frame's own, or BT.709. `table` holds the frame's colour transform, if it
/// has one.
Unpacked unpack(Graph& graph, const Frame& frame, Size size, Primaries primaries, ColorTable& table);

/// The window, unless the frame has none or its picture is only that part already.
std::optional<Window> window_to_cut(const Frame& frame);

/// Light cannot be negative, unless it is only passed on; data can.
enum class Content { light, signed_light, data };

/// A picture's values, upright, with no colour conversion but YUV to RGB.
Image unpack_values(Graph& graph, const Frame& frame, Content content, HalfSizes* halves = nullptr);

/// `count` planes of one size as the channels of a texture.
Texture read_planes(Graph& graph, const Picture& picture, int first, int count, Content content = Content::light);

Texture encode_srgb(Graph& graph, Texture linear);
Texture decode_srgb(Graph& graph, Texture display);

}  // namespace daub
