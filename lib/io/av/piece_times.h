#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/av/frame_clock.h"

namespace daub::av {

/// The times that a piece's frames had in the input. Its own timestamps cannot give those back: a container rounds
/// them, and moves them to make room for the sound's lead-in.
struct PieceTimes {
    AVRational frame_rate{};
    std::vector<FrameTime> frames;  ///< in the order shown, and in the time base of the piece's record

    [[nodiscard]] std::string text() const;
    /// Nothing unless it is such a text, and of `count` frames.
    static std::optional<PieceTimes> parse(const std::string& text, std::size_t count);
};

}  // namespace daub::av
