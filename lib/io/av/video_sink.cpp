#include "io/av/video_sink.h"

#include <algorithm>
#include <cstring>

#include "engine/picture/survey.h"
#include "io/av/color_tags.h"
#include "io/av/companion_writer.h"
#include "io/av/encoder_options.h"
#include "io/av/encoding_plan.h"
#include "io/av/hdr_metadata.h"
#include "io/av/piece_file.h"
#include "io/av/pixels.h"
#include "io/palette.h"
#include "io/timecode.h"

namespace daub {
namespace {

av::Owned<AVFrame> to_palette_frame(const Picture& picture) {
    av::Owned<AVFrame> frame = av::allocate_frame(AV_PIX_FMT_PAL8, picture.size);
    const Palette palette =
        reduce_to_palette(picture, {reinterpret_cast<std::byte*>(frame->data[0]), frame->linesize[0]});
    std::memcpy(frame->data[1], palette.data(), sizeof palette);
    return frame;
}

class VideoSink : public Sink {
public:
    VideoSink(const std::string& output, const AVOutputFormat& container, Source& source, Size size,
              const SinkOptions& options)
        : plan_(av::plan_encoding(output, container, source.info(), size, options)),
          muxer_(output, container, options),
          source_time_base_(av::to_av(source.info().time_base)),
          clock_(container, plan_.codec->id, source_time_base_, av::to_av(source.info().frame_rate)),
          timecodes_(source.info(), options.timecode),
          starts_mid_clip_(source.info().kind != MediaKind::video || source.info().frames.next_from(0) != 0) {
        open_encoder(source.info(), options);
        const bool wants_sound = options.sound && !options.raw_channels;
        if (wants_sound && container.audio_codec != AV_CODEC_ID_NONE) {
            if (auto companions = source.claim_companions())
                companions_.emplace(std::move(companions), muxer_, *stream_, options.notify);
        }
        // The header waits for the first frame if it records that frame's time.
        if (can_be_piece(output)) piece_ = options.piece;
        piece_times_.frame_rate = av::to_av(source.info().frame_rate);
        header_waits_ = piece_ || (timecodes_.are_known() && muxer_.holds_timecode());
        if (!header_waits_) muxer_.write_header();
        if (!options.raw_channels && av::is_container(container, {"yuv4mpegpipe"})) tell_retimed_ = options.notify;
        if (!options.raw_channels) tell_of_changes(source.info(), size, options);
    }

    [[nodiscard]] PixelFormat format() const override { return plan_.format; }
    [[nodiscard]] Size size() const override { return plan_.size; }

    void write(const Picture& picture, const Frame& origin) override {
        // Most images with alpha are opaque, and lose nothing.
        if (tell_of_alpha_ && is_element(origin)) std::exchange(tell_of_alpha_, nullptr)();
        if (!std::exchange(has_frames_, true) && starts_mid_clip_) {
            start_ = origin.pts;
            if (companions_) companions_->start_at(microseconds(start_));
        }
        if (std::exchange(header_waits_, false)) write_late_header(origin);
        const av::Owned<AVFrame> frame =
            plan_.stored == AV_PIX_FMT_PAL8 ? to_palette_frame(picture) : av::to_frame(picture, plan_.stored);
        frame->pts = clock_.place({.start = origin.pts - start_, .duration = origin.duration});
        watch_rate(origin.number, clock_.ticks(origin.pts - start_));
        end_ = origin.pts + origin.duration;
        if (piece_) piece_times_.frames.push_back({.start = origin.pts, .duration = origin.duration});
        copy_encoder_tags(*frame);
        encode(frame.get());
        if (companions_) companions_->write_until(microseconds(origin.pts));
    }

    void finish() override {
        if (!has_frames_) fail(Fault::input, "{}: there is no frame to write; check --frames", muxer_.name());
        encode(nullptr);
        if (companions_) companions_->finish(microseconds(end_));
        muxer_.finish(piece_ ? piece_times_.text() : "");
    }

private:
    void write_late_header(const Frame& first) {
        if (piece_) {
            piece_->start = start_;
            piece_->time_base = av::from_av(source_time_base_);
            av_dict_set(&muxer_.container().metadata, PieceRecord::key, piece_->text().c_str(), 0);
        }
        if (timecodes_.are_known()) muxer_.set_timecode(*stream_, timecodes_.of(first).text());
        muxer_.write_header();
    }

    [[nodiscard]] std::int64_t microseconds(std::int64_t pts) const {
        return av_rescale_q(pts, source_time_base_, av::microseconds);
    }

    /// No header says that a rate varies, so it shows only when a frame misses the slot after its neighbour's.
    void watch_rate(std::int64_t number, std::int64_t slot) {
        const auto expected = std::exchange(next_, Place{number + 1, slot + 1});
        if (!tell_retimed_ || !expected || expected->number != number || expected->slot == slot) return;
        std::exchange(tell_retimed_, nullptr)(
            fmt::format("{}: the frame rate varies near frame {} and Y4M holds only a constant one, so the timing "
                        "changes; add --fps RATE to keep it",
                        muxer_.name(), number));
    }

    void open_encoder(const SourceInfo& source, const SinkOptions& options) {
        encoder_.reset(av::allocated(avcodec_alloc_context3(plan_.codec)));
        encoder_->width = plan_.size.width;
        encoder_->height = plan_.size.height;
        encoder_->pix_fmt = plan_.stored;
        encoder_->time_base = clock_.encoder_unit();
        encoder_->framerate = av::to_av(source.frame_rate);
        encoder_->sample_aspect_ratio = av::to_av(source.pixel_aspect);
        encoder_->field_order = AV_FIELD_PROGRESSIVE;
        encoder_->thread_count = std::min(options.threads, av::most_codec_threads);
        // Its header says whether pictures have slices, and it makes one for each thread.
        if (options.piece && plan_.codec->id == AV_CODEC_ID_MPEG4)
            encoder_->thread_count = std::max(encoder_->thread_count, 2);
        encoder_->flags |= AV_CODEC_FLAG_BITEXACT;
        if ((muxer_.format().flags & AVFMT_GLOBALHEADER) != 0) encoder_->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
        av::write_color_tags(plan_.format, *encoder_);
        av::restore_sd_primaries(source, *encoder_);
        if (options.colorspace.empty()) av::restore_transfer(source, *encoder_);
        av::refuse_false_tags(muxer_.name(), plan_.format, options);
        const HdrMetadata hdr = plan_.format.is_hdr() && source.format.is_hdr() ? source.hdr : HdrMetadata{};
        av::open_encoder(muxer_.name(), *encoder_,
                         av::with_hdr_metadata(av::with_alpha_options(options, plan_, source), hdr, plan_.codec->name));

        stream_ = &muxer_.add_stream(*encoder_);
        stream_->time_base = clock_.stream_unit();
        stream_->avg_frame_rate = clock_.frame_rate();
        av::write_hdr_metadata(hdr, *stream_);
        stream_->sample_aspect_ratio = encoder_->sample_aspect_ratio;
        stream_->disposition = AV_DISPOSITION_DEFAULT;
        stream_->codecpar->codec_tag =
            encoder_->codec_id == AV_CODEC_ID_PRORES && av::is_container(muxer_.format(), {"mov"}) ? encoder_->codec_tag
                                                                                                   : 0;
        if (encoder_->codec_id == AV_CODEC_ID_HEVC && av::is_container(muxer_.format(), {"mp4", "mov"})) {
            stream_->codecpar->codec_tag = av::hevc_tag;
        }
    }

    void tell_of_changes(const SourceInfo& source, Size asked, const SinkOptions& options) {
        const auto tell = [&](const std::string& what) { options.notify(muxer_.name() + ": " + what); };
        if (plan_.size != asked) {
            tell(fmt::format("{}x{} is padded to {}x{} by repeating the edge, as {} needs", asked.width, asked.height,
                             plan_.size.width, plan_.size.height, av_get_pix_fmt_name(plan_.stored)));
        }
        if (source.format.alpha && !plan_.format.alpha) {
            tell_of_alpha_ = [notify = options.notify, name = muxer_.name()] {
                notify(name + ": alpha is dropped; .webm, --codec prores, --codec ffv1 and PNG frames keep it");
            };
            if (source.kind == MediaKind::video) std::exchange(tell_of_alpha_, nullptr)();
        }
        for (const auto& [key, value] : source.tags) {
            if (key == av::dynamic_hdr_tag && plan_.format.is_hdr())
                tell(fmt::format("the metadata of {} is dropped, as it describes the unstyled picture", value));
        }
        if (plan_.format.is_hdr() && av::is_container(muxer_.format(), {"yuv4mpegpipe"}))
            tell("Y4M cannot record that the picture is HDR, in BT.2020; tell the program that reads it");
        const bool has_sound = std::ranges::count(source.tracks, "audio", &TrackInfo::kind) > 0;
        if (has_sound && options.sound && !companions_) tell("the sound is dropped, as this format holds none");
        if (timecodes_.are_known() && !muxer_.holds_timecode())
            tell("the timecode is dropped; .mov, .mp4 and .mkv keep it");
        if (plan_.codec->id == AV_CODEC_ID_GIF && av_q2d(encoder_->framerate) > 50) {
            tell("browsers slow down a GIF of over 50 frames a second; add --fps 50 or less");
        }
        if (av::is_container(muxer_.format(), {"yuv4mpegpipe"}) && plan_.format.model == ColorModel::yuv &&
            plan_.format.matrix != av::untagged_matrix(plan_.size)) {
            tell(fmt::format("Y4M cannot record that the matrix is {}; tell the program that reads it",
                             av_color_space_name(encoder_->colorspace)));
        }
    }

    /// Some encoders take these from each frame.
    void copy_encoder_tags(AVFrame& frame) const {
        frame.color_range = encoder_->color_range;
        frame.color_primaries = encoder_->color_primaries;
        frame.color_trc = encoder_->color_trc;
        frame.colorspace = encoder_->colorspace;
        frame.chroma_location = encoder_->chroma_sample_location;
        frame.sample_aspect_ratio = encoder_->sample_aspect_ratio;
        frame.quality = encoder_->global_quality;
    }

    void encode(const AVFrame* frame) {
        av::clear_log();
        const av::Owned<AVPacket> packet = av::new_packet();
        int result = avcodec_send_frame(encoder_.get(), frame);
        while (result >= 0) {
            result = avcodec_receive_packet(encoder_.get(), packet.get());
            if (result < 0) break;
            clock_.stamp(*packet);
            muxer_.write(*packet, *stream_);
        }
        if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return;
        fail(Fault::output, "{}: {} failed: {}; try other settings or another --codec", muxer_.name(),
             plan_.codec->name, av::reason(result));
    }

    av::EncodingPlan plan_;
    av::Muxer muxer_;
    av::Owned<AVCodecContext> encoder_;
    AVStream* stream_ = nullptr;
    std::optional<av::CompanionWriter> companions_;

    std::function<void()> tell_of_alpha_;  ///< empty if none is dropped, or once it has been said
    std::optional<PieceRecord> piece_;
    av::PieceTimes piece_times_;
    AVRational source_time_base_;
    av::FrameClock clock_;
    Timecodes timecodes_;
    bool header_waits_ = false;
    bool starts_mid_clip_;
    std::int64_t start_ = 0;  ///< this and `end_` are in the source's time base
    std::int64_t end_ = 0;
    bool has_frames_ = false;

    struct Place {
        std::int64_t number;
        std::int64_t slot;
    };
    std::optional<Place> next_;  ///< of the next frame, at a constant rate
    Notify tell_retimed_;        ///< empty if the output has timestamps, or once it has been said
};

}  // namespace

void check_video_codec(const std::string& output, const SinkOptions& options) {
    av::check_encoder(output, av::container_for(output), options);
}

std::unique_ptr<Sink> open_video_sink(const std::string& output, Source& source, Size size,
                                      const SinkOptions& options) {
    av::clear_log();
    return std::make_unique<VideoSink>(output, av::container_for(output), source, size, options);
}

}  // namespace daub
