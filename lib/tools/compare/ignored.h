#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/frame.h"
#include "core/side_inputs.h"

namespace daub {

/// One `--ignore`: a rectangle of the upright picture, or else a mask.
struct IgnoredArea {
    std::string text;
    Rectangle box;
    std::optional<Frame> mask;

    /// `X,Y,W,H`, or the path of an image, which is read now. A relative path starts at `folder`.
    static IgnoredArea parse(const std::string& text, const std::string& folder = "");
};

/// What a comparison leaves out.
struct Ignored {
    std::vector<IgnoredArea> areas;
    bool antialiasing = false;

    [[nodiscard]] bool any() const { return !areas.empty() || antialiasing; }
};

enum class PixelUse : std::uint8_t { counted, in_area, antialiased };

/// One for each pixel, row by row. Empty when all are counted.
using PixelUses = std::vector<PixelUse>;

class Perception;

struct PlacedAreas {
    Size size;
    PixelUses uses;
    std::string failure;               ///< why pictures of this size cannot be compared
    std::vector<std::string> outside;  ///< the areas that cover no pixel
};

PlacedAreas place_areas(const std::vector<IgnoredArea>& areas, Size size, Perception& perception);

/// 8-bit RGBA to lay over a picture: areas are hatched in blue, and anti-aliased pixels are amber.
Picture draw_ignored(const PixelUses& uses, Size size);

}  // namespace daub
