#pragma once

#include "io/source.h"

namespace daub {

/// What every source with timestamps shares: picking the frames asked for, resampling to a constant rate, and
/// overriding tags.
class TimedSource : public Source {
public:
    [[nodiscard]] const SourceInfo& info() const final { return info_; }
    std::optional<Frame> read() final;
    void add_lead_in(LeadIn lead_in) final;

protected:
    explicit TimedSource(SourceOptions options) : options_(std::move(options)) {}

    /// Call once. `info` describes the whole stream as it is stored. Returns it completed from the first frame.
    SourceInfo& start(SourceInfo info, Frame first);
    [[nodiscard]] const SourceOptions& options() const { return options_; }

    /// The next frame with its number, pts and duration, or nothing at the end. Those before `wanted` may be left out.
    virtual std::optional<Frame> decode(std::int64_t wanted) = 0;
    /// Called once after the last frame. `cut_at` is where that frame ends, if the range stopped before the stream did.
    virtual void on_end(std::optional<std::int64_t> /*cut_at*/) {}

private:
    std::optional<Frame> pull(std::int64_t wanted);
    std::optional<Frame> next_in_range();
    std::optional<Frame> next_resampled();
    void last_until_next(Frame& frame);
    void end();
    [[nodiscard]] std::int64_t slot_at(std::int64_t pts) const;

    SourceOptions options_;
    FrameRange given_ = options_.frames;  ///< with the lead-in
    SourceInfo info_;
    Rational stored_time_base_;
    Rational stored_rate_;
    std::int64_t first_pts_ = 0;

    std::optional<Frame> ahead_;  ///< decoded and not yet looked at
    std::int64_t decoded_ = 0;    ///< the stream has at least this many frames
    std::int64_t next_number_ = 0;
    std::int64_t end_pts_ = 0;  ///< of the last frame in the range so far
    bool stream_ended_ = false;
    bool ended_ = false;
    bool found_any_ = false;

    std::optional<Frame> shown_;  ///< when resampling, the frame that fills the slots from `slot_` up to `end_slot_`
    std::int64_t slot_ = 0;
    std::int64_t end_slot_ = 0;
    bool filled_any_ = false;
};

/// Sets the size, format, orientation and field order of `info`, and turns its pixel aspect with the picture.
void describe_first_frame(const Frame& first, SourceInfo& info);

}  // namespace daub
