#pragma once

#include "engine/hud/glance.h"

namespace daub::hud {

/// How each pixel behaved over a span of time.
struct Stillness {
    /// Bits of `kinds`.
    enum Kind : std::uint8_t {
        edge = 1,    ///< it kept its detail, so it lies beside an outline that stayed where it was
        solid = 2,   ///< an edge that is strong, and hardly changed at all
        moving = 4,  ///< detail came or went
        calm = 8,    ///< it kept its colour, but for what compression does
    };

    explicit Stillness(const Envelope& envelope);

    [[nodiscard]] bool is(int at, Kind kind) const { return (kinds[at] & kind) != 0; }

    Size size;
    Bytes kinds;
    Bytes strengths;                      ///< the detail that it never fell below
    Bytes ranges;                         ///< how far its colour strayed
    std::array<Bytes, channels> middles;  ///< the middle of that range
};

}  // namespace daub::hud
