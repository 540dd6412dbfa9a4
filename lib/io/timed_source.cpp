#include "io/timed_source.h"

#include <algorithm>

#include "io/av/libav.h"
#include "io/frame_rates.h"

namespace daub {
namespace {

/// How many of the frames 0 to `length` - 1 are in `range`.
std::int64_t count_in_range(const FrameRange& range, std::int64_t length) {
    if (range.is_all()) return length;
    std::int64_t count = 0;
    for (auto number = range.next_from(0); number && *number < length; number = range.next_from(*number + 1)) ++count;
    return count;
}

}  // namespace

void describe_first_frame(const Frame& first, SourceInfo& info) {
    info.size = first.orientation.upright(first.picture.size);
    info.format = first.picture.format;
    info.orientation = first.orientation;
    info.fields = first.fields;
    if (first.orientation.transpose) std::swap(info.pixel_aspect.num, info.pixel_aspect.den);
}

SourceInfo& TimedSource::start(SourceInfo info, Frame first) {
    info_ = std::move(info);
    if (!options_.frames.next_from(0)) {
        fail(Fault::input, "{}: a video's frames count from 0, and --frames names none of them", info_.path);
    }
    options_.tags.apply(first);
    describe_first_frame(first, info_);
    info_.frames = options_.frames;
    stored_time_base_ = info_.time_base;
    stored_rate_ = info_.frame_rate;
    if (info_.expected_frames) info_.expected_frames = count_in_range(options_.frames, *info_.expected_frames);
    if (const auto fps = options_.fps) {
        if (info_.expected_frames) {
            info_.expected_frames = av_rescale_q(*info_.expected_frames, av::to_av(*fps), av::to_av(info_.frame_rate));
        }
        info_.frame_rate = *fps;
        info_.time_base = {fps->den, fps->num};
    }
    first_pts_ = first.pts;
    ahead_ = std::move(first);
    decoded_ = 1;
    return info_;
}

void TimedSource::add_lead_in(LeadIn lead_in) {
    if (options_.fps && lead_in.count > 0) {
        // Twice as many as the two rates suggest, as a variable rate has its bursts.
        const std::int64_t usual = av_rescale_q(2, av::to_av(stored_rate_), av::to_av(*options_.fps)) + 1;
        lead_in = {.count = lead_in.may_fall_short ? lead_in.count * usual : LeadIn::all,
                   .earliest = lead_in.earliest_stored};
    }
    given_ = options_.frames.with_lead_in(lead_in.count, std::max<std::int64_t>(lead_in.earliest, 0));
}

std::optional<Frame> TimedSource::read() {
    if (ended_) return std::nullopt;
    std::optional<Frame> frame = options_.fps ? next_resampled() : next_in_range();
    if (!frame) end();
    return frame;
}

std::optional<Frame> TimedSource::pull(std::int64_t wanted) {
    if (ahead_ || stream_ended_) return std::exchange(ahead_, std::nullopt);
    if (options_.cancelled()) throw Cancelled();
    std::optional<Frame> frame = decode(wanted);
    stream_ended_ = !frame;
    if (frame) {
        options_.tags.apply(*frame);
        decoded_ = frame->number + 1;
    }
    return frame;
}

std::optional<Frame> TimedSource::next_in_range() {
    const auto wanted = given_.next_from(next_number_);
    if (!wanted) return std::nullopt;
    std::optional<Frame> frame = pull(*wanted);
    while (frame && frame->number < *wanted) frame = pull(*wanted);
    if (!frame) return std::nullopt;
    next_number_ = frame->number + 1;
    if (!options_.fps && !options_.frames.next_from(next_number_)) last_until_next(*frame);
    end_pts_ = frame->pts + frame->duration;
    frame->lead_in = !options_.frames.contains(frame->number);
    found_any_ = found_any_ || !frame->lead_in;
    frame->time = to_seconds(frame->pts - first_pts_, stored_time_base_);
    return frame;
}

/// At a variable rate the stored duration is often nominal, and would cut the sound of a range short.
void TimedSource::last_until_next(Frame& frame) {
    try {
        if (const auto next = decode(frame.number + 1)) frame.duration = next->pts - frame.pts;
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch)
        // Damage past the range does not spoil it.
    }
}

std::int64_t TimedSource::slot_at(std::int64_t pts) const {
    return av_rescale_q(pts, av::to_av(stored_time_base_), av::to_av(info_.time_base));
}

/// Each frame fills the slots from the one nearest its own time up to the one nearest the next frame's.
std::optional<Frame> TimedSource::next_resampled() {
    while (!shown_ || slot_ >= end_slot_) {
        shown_ = next_in_range();
        if (!shown_) return std::nullopt;
        ahead_ = pull(next_number_);
        if (ahead_) end_pts_ = ahead_->pts;
        slot_ = slot_at(shown_->pts);
        end_slot_ = slot_at(end_pts_);
        // A clip shorter than one slot still gives a frame.
        const bool is_last = !ahead_ || !options_.frames.next_from(next_number_);
        if (is_last && !filled_any_ && !options_.is_share) end_slot_ = std::max(end_slot_, slot_ + 1);
    }
    filled_any_ = filled_any_ || !shown_->lead_in;
    Frame frame = *shown_;
    frame.stored_number = frame.number;
    frame.pts = slot_++;
    frame.duration = 1;
    frame.number = frame.pts - slot_at(first_pts_);
    frame.time = to_seconds(frame.number, info_.time_base);
    return frame;
}

void TimedSource::end() {
    ended_ = true;
    on_end(stream_ended_ ? std::nullopt : std::optional(end_pts_));
    if (!found_any_) {
        fail(Fault::input, "{}: has frames 0 to {}, and --frames names none of them", info_.path, decoded_ - 1);
    }
    if (options_.frames.last() && options_.frames.next_from(next_number_)) {
        options_.notify(fmt::format("{}: ends at frame {}, before the end of --frames", info_.path, decoded_ - 1));
    }
}

}  // namespace daub
