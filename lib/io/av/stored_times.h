#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/source.h"

namespace daub {

/// When a video's frames are shown, as its source would give them.
struct StoredTimes {
    Rational unit;
    Rational frame_rate;
    std::vector<std::int64_t> starts;  ///< by frame; never empty
    std::int64_t end = 0;              ///< of the last frame

    /// How many frames at the rate `fps` are made from this one.
    [[nodiscard]] std::int64_t slots_of(std::int64_t frame, Rational fps) const;
};

/// Reads every packet, but decodes only the first frame. Exact where each packet holds one frame.
StoredTimes read_stored_times(const std::string& path);

}  // namespace daub
