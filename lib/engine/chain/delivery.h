#pragma once

#include "engine/chain/executor.h"

namespace daub {

struct DeliveryOptions {
    bool effect_only = false;
    bool keeps_highlights = false;
    bool is_sparing = false;  ///< the style leaves most pixels alone
    bool has_negatives = false;
};

/// Turns one frame's `dest` into the output picture: its light, gamut, alpha and transfer curve, with the input's own
/// samples wherever they can be kept.
class Delivery {
public:
    /// `executor` has just recorded `frame`.
    Delivery(Graph& graph, const Frame& frame, const Executor& executor, const Picture& picture,
             DeliveryOptions options);

    void write(const Image& result);

    /// Whether light above white is handed on to a picture of this format.
    static bool restores_highlights(const PixelFormat& input, const PixelFormat& output, bool is_asked);

    /// Above 0 where the style has clipped light that the picture could have held.
    Texture clipped(const Image& result);

private:
    /// In the working primaries.
    struct Color {
        Texture values;
        bool is_linear = false;
    };

    [[nodiscard]] bool keeps_unchanged() const;
    [[nodiscard]] bool keeps_illegal_levels() const;
    Texture unchanged(const Image& result, Texture spared);
    Color as(Color color, bool is_linear);
    Color restored(Texture display);
    Texture alpha_of(const Image& result);
    Color without_presence(Color color, const Image& result, Texture alpha);
    Texture encoded(Color color);
    Image stored(const Image& result, Texture kept);
    void write_layer(const Image& result);

    Graph& graph_;
    const Frame& frame_;
    const Unpacked& input_;
    const Image& source_;
    Texture hidden_;
    Texture hud_;
    const Picture& picture_;
    const PixelFormat& from_;
    const PixelFormat& to_;
    DeliveryOptions options_;
    Size size_;
    bool same_planes_;
};

}  // namespace daub
