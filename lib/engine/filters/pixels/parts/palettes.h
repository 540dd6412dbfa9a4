#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/filters/filter.h"

namespace daub {

/// With neither colours nor an image, the palette is found in each shot.
struct PaletteSource {
    std::string name;
    std::shared_ptr<const std::vector<float>> colors;  ///< red, green and blue of each in turn, from 0 to 1
    std::vector<Option> images;                        ///< the one that holds the colours, if it is an image
};

/// Takes a built-in name or a file, and is parsed into a `PaletteSource`.
Option palette_option(std::string_view name);

/// The colours of a GIMP palette, or of a list of hexadecimal colours. `name` is for errors.
std::vector<float> parse_palette(const std::string& text, const std::string& name);

}  // namespace daub
