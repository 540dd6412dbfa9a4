#pragma once

#include <optional>

#include "io/image/image_io.h"
#include "io/image/read_along.h"

namespace daub {

/// What an EXR file has beside its display window's pixels, so that an EXR output can have it too.
struct MediaExtras {
    ImageWindow data;
    ImageWindow display;
    Picture overscan;  ///< the whole data window, when it reaches beyond the display window
    ExrOrigin origin;
    std::optional<Gamut> tagged;  ///< the linear space that its header names
    bool has_interop_id = false;
    std::shared_ptr<ReadAlong> read_along;  ///< may be null; whoever asked for them takes them out
};

}  // namespace daub
