#include "io/av/video_source.h"

#include <algorithm>

#include "core/limits.h"
#include "io/av/color_tags.h"
#include "io/av/describe.h"
#include "io/av/hdr_metadata.h"
#include "io/av/pixels.h"
#include "io/av/video_decoder.h"
#include "io/timed_source.h"

namespace daub {
namespace {

class VideoSource : public TimedSource {
public:
    VideoSource(const std::string& path, const SourceOptions& options)
        : TimedSource(options), demuxer_(path, options.cancelled), decoder_(demuxer_, options) {
        const av::VideoDecoder::Decoded first = decoder_.read(0);
        if (!first.frame)
            fail(Fault::input, "{}: its video holds no frame that decodes; check the file", demuxer_.name());
        const AVStream& stream = demuxer_.video();
        const AVRational rate = rate_ = av::frame_rate_of(demuxer_, decoder_.codec());
        counts_frames_ = !demuxer_.has_timestamps();
        time_base_ = counts_frames_ ? av_inv_q(rate) : stream.time_base;
        usual_duration_ = std::max<std::int64_t>(av_rescale_q(1, av_inv_q(rate), time_base_), 1);
        // Taken from the first frame alone, so that they do not depend on which frames are decoded.
        orientation_ = av::orientation_of(*first.frame, stream);
        const HdrMetadata hdr = av::read_hdr_metadata(*first.frame, stream);
        peak_nits_ = av::peak_nits_of(hdr);

        SourceInfo info{.path = path, .frame_rate = av::from_av(rate), .time_base = av::from_av(time_base_)};
        const AVRational aspect =
            stream.sample_aspect_ratio.num > 0 ? stream.sample_aspect_ratio : first.frame->sample_aspect_ratio;
        if (aspect.num > 0 && aspect.den > 0) info.pixel_aspect = av::from_av(aspect);
        info.hdr = hdr;
        info.expected_frames = av::guess_length(demuxer_, rate);
        SourceInfo& started = start(std::move(info), convert(first));
        av::describe(demuxer_, *first.frame, options, started);
        av::describe_timecode(demuxer_, rate, started);
        av::note_dynamic_metadata(*first.frame, stream, started);
        if (!options.tags.primaries) av::note_sd_primaries(*first.frame, started);
    }

    std::shared_ptr<Companions> claim_companions() override {
        claimed_ = true;
        return demuxer_.companions();
    }

private:
    std::optional<Frame> decode(std::int64_t wanted) override {
        if (!claimed_) demuxer_.ignore_companions();
        const av::VideoDecoder::Decoded decoded = decoder_.read(wanted);
        if (!decoded.frame) return std::nullopt;
        Frame frame = convert(decoded);
        if (frame.number < options().frames.first().value_or(0)) {
            demuxer_.companions()->packets.drop_before(av_rescale_q(frame.pts, time_base_, av::microseconds) -
                                                       AV_TIME_BASE);
        }
        return frame;
    }

    void on_end(std::optional<std::int64_t> cut_at) override {
        if (!claimed_) demuxer_.ignore_companions();
        // The last frame at another rate may outlast the stored one that it shows.
        const AVRational resampled = av::to_av(options().fps.value_or(Rational{}));
        if (cut_at) demuxer_.read_companions_until(av::extended(*cut_at, time_base_, 1, resampled));
        demuxer_.companions()->video_ended = !cut_at;
        if (const auto last = options().frames.last(); last && !cut_at)
            demuxer_.companions()->range_end = av::extended(previous_end_, time_base_, *last - previous_number_, rate_);
        decoder_.report_losses();
    }

    Frame convert(const av::VideoDecoder::Decoded& decoded) {
        const AVFrame& stored = *decoded.frame;
        check_size(stored.width, stored.height, demuxer_.name());
        const auto layout = av::layout_of(AVPixelFormat(stored.format));
        if (!layout) {
            fail(Fault::input, "{}: its pixel format, {}, is not supported; convert it to RGB or YUV", demuxer_.name(),
                 av_get_pix_fmt_name(AVPixelFormat(stored.format)));
        }
        Frame frame{.picture = av::to_picture(stored, *layout, pool_), .number = decoded.number};
        av::read_color_tags(stored, frame.picture.format);
        frame.orientation = orientation_;
        frame.fields = av::fields_of(stored);
        if (frame.picture.format.transfer == Transfer::pq) frame.peak_nits = peak_nits_.value_or(frame.peak_nits);
        set_time(frame, stored);
        return frame;
    }

    /// Keeps the file's timestamps, and mends those that are absent or do not rise.
    void set_time(Frame& frame, const AVFrame& stored) {
        // Far beyond any real clip, and low enough for sums not to overflow.
        constexpr std::int64_t largest = std::int64_t{1} << 56;
        const std::int64_t duration = counts_frames_ ? 1 : av::duration_of(stored);
        const bool is_placeholder = duration == 1 && usual_duration_ > 4;
        frame.duration = duration > 0 && duration < INT32_MAX && !is_placeholder ? duration : usual_duration_;
        const std::int64_t stamp = stored.best_effort_timestamp;
        frame.pts = counts_frames_ || stamp < -largest || stamp > largest ? previous_end_ : stamp + offset_;
        // Some files give every frame the same timestamp, which says no more than having none.
        if (frame.number == 0) stuck_stamp_ = stamp;
        if (stamp != stuck_stamp_) stuck_stamp_.reset();
        if (frame.number > 0 && stuck_stamp_) frame.pts = previous_end_;
        if (frame.number > 0 && frame.pts <= previous_pts_) {
            const bool clock_restarted =
                av_rescale_q(previous_pts_ - frame.pts, time_base_, av::microseconds) > AV_TIME_BASE;
            if (clock_restarted) offset_ += previous_end_ - frame.pts;
            frame.pts = clock_restarted ? previous_end_ : previous_pts_ + 1;
        }
        previous_pts_ = frame.pts;
        previous_number_ = frame.number;
        previous_end_ = frame.pts + frame.duration;
    }

    av::Demuxer demuxer_;
    av::VideoDecoder decoder_;
    PicturePool pool_ = PicturePool::pinnable();
    bool claimed_ = false;
    Orientation orientation_;
    std::optional<float> peak_nits_;

    bool counts_frames_ = false;
    AVRational time_base_{};
    std::int64_t usual_duration_ = 1;
    AVRational rate_{};
    std::int64_t previous_number_ = 0;
    std::int64_t previous_pts_ = 0;
    std::int64_t previous_end_ = 0;
    std::int64_t offset_ = 0;
    std::optional<std::int64_t> stuck_stamp_;
};

}  // namespace

std::unique_ptr<Source> open_video(const std::string& path, const SourceOptions& options) {
    return std::make_unique<VideoSource>(path, options);
}

}  // namespace daub
