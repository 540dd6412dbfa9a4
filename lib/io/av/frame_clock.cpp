#include "io/av/frame_clock.h"

#include <algorithm>

#include "io/av/muxer.h"

namespace daub::av {
namespace {

/// The source's own, so that every timestamp survives, unless the output counts frames or has a fixed clock.
AVRational choose_unit(const AVOutputFormat& container, AVCodecID codec, AVRational source_unit, AVRational rate) {
    if (codec == AV_CODEC_ID_GIF) return {1, 100};
    // The format has 16 bits for its clock, which the average of a variable rate may pass.
    if (codec == AV_CODEC_ID_MPEG4) av_reduce(&rate.num, &rate.den, rate.num, rate.den, UINT16_MAX);
    const bool counts_frames = is_container(container, {"yuv4mpegpipe", "avi", "mxf"}) || codec == AV_CODEC_ID_MPEG4 ||
                               codec == AV_CODEC_ID_MPEG1VIDEO || codec == AV_CODEC_ID_MPEG2VIDEO;
    return counts_frames ? av_inv_q(rate) : source_unit;
}

}  // namespace

FrameClock::FrameClock(const AVOutputFormat& container, AVCodecID codec, AVRational source_unit, AVRational frame_rate)
    : source_unit_(source_unit),
      encoder_unit_(choose_unit(container, codec, source_unit, frame_rate)),
      steady_(encoder_unit_, frame_rate, container) {}

std::int64_t FrameClock::ticks(std::int64_t time) const { return av_rescale_q(time, source_unit_, encoder_unit_); }

std::int64_t FrameClock::place(FrameTime time) {
    const std::int64_t pts = last_ ? std::max(ticks(time.start), av_sat_add64(*last_, 1)) : ticks(time.start);
    last_ = pts;
    steady_.see(pts);
    durations_[pts] = std::max<std::int64_t>(av_sat_sub64(ticks(time.start + time.duration), pts), 1);
    return pts;
}

void FrameClock::stamp(AVPacket& packet) {
    if (const auto known = durations_.extract(packet.pts)) packet.duration = known.mapped();
    packet.time_base = encoder_unit_;
    steady_.refine(packet);
}

}  // namespace daub::av
