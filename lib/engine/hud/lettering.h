#pragma once

#include <optional>

#include "engine/hud/outlines.h"

namespace daub::hud {

using Color = std::array<std::uint8_t, channels>;

/// A line of the HUD, and the colour that it is written in. Digits that change too often to stand still over any span
/// are found by that colour.
struct Lettering {
    Box box;
    Color ink{};

    /// Whether looking for this one finds all that the other would.
    [[nodiscard]] bool covers(const Lettering& other) const;
};

/// Nothing if the element is too large for a line, or has no colour of its own. `mask` is in `HudCoding`.
std::optional<Lettering> lettering_of(const Stillness& stillness, const Outline& outline, const Bytes& mask);

/// Adds to the mask what has the ink's colour, in the line and a letter's width to each side.
void add_ink(const Lettering& lettering, const Glance& frame, Bytes& mask);

}  // namespace daub::hud
