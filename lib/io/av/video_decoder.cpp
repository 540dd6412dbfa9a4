#include "io/av/video_decoder.h"

#include <algorithm>
#include <ranges>

#include "core/limits.h"

namespace daub::av {
namespace {

const AVCodec* find_decoder(const AVStream& stream) {
    const AVCodecID id = stream.codecpar->codec_id;
    // libav's own VP8 and VP9 decoders ignore the alpha channel.
    if (tag(stream.metadata, "alpha_mode") == "1" && (id == AV_CODEC_ID_VP8 || id == AV_CODEC_ID_VP9)) {
        const AVCodec* with_alpha = avcodec_find_decoder_by_name(id == AV_CODEC_ID_VP9 ? "libvpx-vp9" : "libvpx");
        if (with_alpha != nullptr) return with_alpha;
    }
    return avcodec_find_decoder(id);
}

/// Looks for an IDR picture among NAL units that each start with a four-byte length.
bool holds_idr(const AVPacket& packet, AVCodecID id) {
    for (std::int64_t at = 0; at + 4 < packet.size;) {
        const std::uint8_t* unit = packet.data + at;
        const int type = id == AV_CODEC_ID_H264 ? unit[4] & 31 : (unit[4] >> 1) & 63;
        if (id == AV_CODEC_ID_H264 ? type == 5 : type == 19 || type == 20) return true;
        at += 4 + ((std::int64_t{unit[0]} << 24) | (unit[1] << 16) | (unit[2] << 8) | unit[3]);
    }
    return false;
}

/// Whether decoding from this packet gives exactly the frames that a full decode gives from there on.
bool is_clean_start(const AVPacket& packet, AVCodecID id) {
    if ((packet.flags & AV_PKT_FLAG_KEY) == 0) return false;
    switch (id) {
        case AV_CODEC_ID_H264:
        case AV_CODEC_ID_HEVC:
            return holds_idr(packet, id);
        case AV_CODEC_ID_VP9:
        case AV_CODEC_ID_FFV1:
        case AV_CODEC_ID_PRORES:
        case AV_CODEC_ID_DNXHD:
        case AV_CODEC_ID_RAWVIDEO:
            return true;
        default:
            return false;
    }
}

bool gives_frame(const AVPacket& packet) { return (packet.flags & AV_PKT_FLAG_DISCARD) == 0; }

}  // namespace

VideoDecoder::VideoDecoder(Demuxer& demuxer, const SourceOptions& options)
    : demuxer_(demuxer), salvage_(options.salvage), notify_(options.notify) {
    const AVStream& stream = demuxer.video();
    const AVCodec* decoder = find_decoder(stream);
    if (decoder == nullptr) {
        fail(Fault::input, "{}: this FFmpeg has no decoder for its video ({}); convert it to another codec",
             demuxer.name(), avcodec_get_name(stream.codecpar->codec_id));
    }
    codec_.reset(allocated(avcodec_alloc_context3(decoder)));
    allocated(avcodec_parameters_to_context(codec_.get(), stream.codecpar));
    codec_->pkt_timebase = stream.time_base;
    codec_->thread_count = std::min(options.threads, most_codec_threads);
    // Without UNALIGNED, a crop of the left edge is rounded to suit this CPU's vectors.
    codec_->flags |= AV_CODEC_FLAG_BITEXACT | AV_CODEC_FLAG_UNALIGNED;
    codec_->idct_algo = FF_IDCT_SIMPLE;
    codec_->max_pixels = max_pixels;
    codec_->opaque = static_cast<Concealment*>(&notes_);
    decode_into_pinnable(*codec_);
    // Asking a decoder that conceals to fail instead would also refuse harmless flaws that real files have.
    if (!salvage_ && !conceals_damage(decoder->id)) codec_->err_recognition |= AV_EF_EXPLODE;
    clear_log();
    if (const int result = avcodec_open2(codec_.get(), decoder, nullptr); result < 0) {
        fail(Fault::input, "{}: its {} video cannot be decoded: {}; check the file", demuxer.name(), decoder->name,
             reason(result));
    }
}

VideoDecoder::Decoded VideoDecoder::read(std::int64_t wanted) {
    if (can_skip_ && backlog_.empty() && wanted > packets_read_) skip_towards(wanted);
    Owned<AVFrame> frame = new_frame();
    while (true) {
        demuxer_.bytes().throw_if_cancelled();
        clear_log();
        const int result = avcodec_receive_frame(codec_.get(), frame.get());
        if (result == AVERROR_EOF || (result == AVERROR(EAGAIN) && drained_)) break;
        if (result == AVERROR(EAGAIN)) {
            feed();
        } else if (result < 0) {
            on_damage(cut_short_.empty() ? reason(result) : cut_short_);
        } else {
            // Frames that belong before this one may be among those lost.
            if (!cut_short_.empty() && last_dts_ != AV_NOPTS_VALUE && frame->best_effort_timestamp > last_dts_) break;
            const bool flagged = frame->decode_error_flags != 0 || (frame->flags & AV_FRAME_FLAG_CORRUPT) != 0;
            if (notes_.frames.exchange(0) > 0 || flagged) on_damage("part of a picture does not decode");
            return {std::move(frame), next_number_++};
        }
    }
    if (!cut_short_.empty()) on_damage(cut_short_);
    return {};
}

void VideoDecoder::feed() {
    const Owned<AVPacket> packet = next_packet();
    drained_ = !packet;
    clear_log();
    const int result = avcodec_send_packet(codec_.get(), packet.get());
    if (result < 0 && result != AVERROR_EOF) on_damage(reason(result));
}

Owned<AVPacket> VideoDecoder::next_packet() {
    if (backlog_.empty()) return demux();
    Owned<AVPacket> packet = std::move(backlog_.front());
    backlog_.pop_front();
    return packet;
}

Owned<AVPacket> VideoDecoder::demux() {
    while (cut_short_.empty()) {
        Owned<AVPacket> packet = demuxer_.read();
        if (const std::string damage = demuxer_.take_damage(); !damage.empty()) {
            if (salvage_) on_damage(damage);
            if (!salvage_) cut_short_ = damage;
        }
        if (!packet || !cut_short_.empty()) break;
        // An empty packet repeats the frame before it, but would tell the decoder that the stream has ended.
        if (packet->size == 0) continue;
        if (!started_) {
            if (demuxer_.may_start_anywhere() && (packet->flags & AV_PKT_FLAG_KEY) == 0) continue;
            // Counting packets counts frames only where each holds exactly one.
            const AVFieldOrder fields = demuxer_.video().codecpar->field_order;
            can_skip_ = (demuxer_.is_format("mov") || demuxer_.is_format("matroska") || demuxer_.is_format("yuv4")) &&
                        (fields == AV_FIELD_PROGRESSIVE || fields == AV_FIELD_UNKNOWN) && !salvage_ &&
                        is_clean_start(*packet, codec_->codec_id);
            started_ = true;
        }
        if (gives_frame(*packet)) ++packets_read_;
        last_dts_ = packet->dts;
        return packet;
    }
    return nullptr;
}

/// Goes to a clean start some frames early, which gives the sound its lead-in.
void VideoDecoder::seek_towards(std::int64_t wanted) {
    constexpr std::int64_t frames_early = 30;
    constexpr std::int64_t shortest_jump = 120;
    if (wanted - packets_read_ < frames_early + shortest_jump) return;
    const std::vector<Demuxer::KeyFrame> keys = demuxer_.key_frames();
    for (const Demuxer::KeyFrame& key : keys | std::views::reverse) {
        if (key.number < packets_read_ + shortest_jump) return;
        if (key.number > wanted - frames_early) continue;
        // Looked at through a reader of its own, since there is no way back from a seek.
        if (!scout_) scout_.emplace(demuxer_.name(), [] { return false; });
        scout_->ignore_companions();
        const Owned<AVPacket> packet = scout_->seek(key) ? scout_->read() : nullptr;
        if (!packet) return;
        if (!is_clean_start(*packet, codec_->codec_id)) continue;
        if (!demuxer_.seek(key))
            fail(Fault::input, "{}: cannot seek to frame {}; check the file", demuxer_.name(), key.number);
        avcodec_flush_buffers(codec_.get());
        next_number_ = packets_read_ = key.number;
        return;
    }
}

/// Without an index that counts frames, seeking would lose their numbers. This reads packets without decoding them, and
/// keeps those since the last clean start.
void VideoDecoder::skip_towards(std::int64_t wanted) {
    constexpr std::size_t largest_backlog = std::size_t{64} << 20;
    std::size_t backlog_bytes = 0;
    if (demuxer_.name() != "standard input") seek_towards(wanted);
    while (packets_read_ <= wanted && backlog_bytes < largest_backlog) {
        const std::int64_t number = packets_read_;
        Owned<AVPacket> packet = demux();
        if (!packet) return;
        if (gives_frame(*packet) && packet->pts != AV_NOPTS_VALUE && is_clean_start(*packet, codec_->codec_id)) {
            avcodec_flush_buffers(codec_.get());
            backlog_.clear();
            backlog_bytes = 0;
            next_number_ = number;
        }
        backlog_bytes += packet->size;
        backlog_.push_back(std::move(packet));
    }
}

void VideoDecoder::on_damage(const std::string& cause) {
    if (!salvage_) {
        fail(Fault::input, "{}: damaged or cut short near frame {}: {}; add --salvage to keep what decodes",
             demuxer_.name(), next_number_, cause);
    }
    if (losses_++ == 0) first_loss_ = fmt::format("near frame {} ({})", next_number_, cause);
    // Some decoders repeat an error for ever instead of finishing.
    constexpr int most_errors_after_end = 64;
    if (drained_ && ++errors_after_end_ > most_errors_after_end) avcodec_flush_buffers(codec_.get());
}

void VideoDecoder::report_losses() {
    if (losses_ == 0) return;
    const std::int64_t declared = demuxer_.video().nb_frames;
    const std::string of_total = drained_ && declared > next_number_ ? fmt::format(" of {}", declared) : "";
    notify_(fmt::format("{}: salvaged {}{} frames; pictures are lost or patched at {} place{}, the first {}",
                        demuxer_.name(), next_number_, of_total, losses_, losses_ == 1 ? "" : "s", first_loss_));
    losses_ = 0;
}

}  // namespace daub::av
