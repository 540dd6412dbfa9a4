#pragma once

#include <map>

#include "io/av/steady_clock.h"

namespace daub::av {

/// When a frame is shown, and for how long.
struct FrameTime {
    std::int64_t start = 0;
    std::int64_t duration = 0;
};

/// Turns the times of a source's frames into an output's timestamps. A run and a join both go through it, and so round
/// alike.
class FrameClock {
public:
    FrameClock(const AVOutputFormat& container, AVCodecID codec, AVRational source_unit, AVRational frame_rate);

    [[nodiscard]] AVRational encoder_unit() const { return encoder_unit_; }
    [[nodiscard]] AVRational stream_unit() const { return steady_.time_base(); }
    [[nodiscard]] AVRational frame_rate() const { return steady_.frame_rate(); }

    /// The nearest of the encoder's ticks to a time in the source's unit.
    [[nodiscard]] std::int64_t ticks(std::int64_t time) const;
    /// Gives the next frame its timestamp for the encoder. `time` counts from the output's start, in the source's unit.
    std::int64_t place(FrameTime time);
    /// Moves the packet of a frame that has been placed to the stream's unit, and gives it its duration.
    void stamp(AVPacket& packet);

private:
    AVRational source_unit_;
    AVRational encoder_unit_;
    SteadyClock steady_;
    std::optional<std::int64_t> last_;
    std::map<std::int64_t, std::int64_t> durations_;  ///< of the frames inside the encoder, which does not pass them on
};

}  // namespace daub::av
