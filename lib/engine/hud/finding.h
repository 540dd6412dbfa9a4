#pragma once

#include "engine/hud/lettering.h"

namespace daub::hud {

/// The HUD as one span of time showed it, kept so that it can be recognised in any frame near that span.
class Finding {
public:
    Finding(const Envelope& envelope, const Demands& span);

    [[nodiscard]] bool is_telling() const { return is_telling_; }

    /// Adds to a mask in `HudCoding` the parts that this frame shows too.
    void recognise(const Glance& frame, Bytes& mask) const;
    [[nodiscard]] const std::vector<Lettering>& letterings() const { return letterings_; }

private:
    struct Pixel {
        int at = 0;
        Color low{};
        Color high{};
        std::uint8_t code = 0;
    };

    /// A pixel of an outline, which shows whether that is there.
    struct Probe {
        int at = 0;
        std::int16_t channel = 0;
        std::int16_t detail = 0;
    };

    /// A square of the frame. Parts of an element come and go, so each is recognised by the probes in and round it.
    struct Tile {
        int x = 0;
        int y = 0;
        std::vector<Pixel> pixels;
        std::vector<Probe> probes;
    };

    void keep_tiles(const Envelope& envelope, const Stillness& stillness, const Bytes& mask);

    Size size_;
    bool is_brief_;
    bool is_telling_ = false;
    std::vector<Tile> tiles_;
    std::vector<Lettering> letterings_;
};

}  // namespace daub::hud
