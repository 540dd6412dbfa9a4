#include "io/av/muxer.h"

#include <algorithm>

#include "io/av/file_ends.h"
#include "io/file_types.h"
#include "io/timecode.h"

namespace daub::av {
namespace {

Owned<AVFormatContext> new_container(const AVOutputFormat& format) {
    AVFormatContext* container = nullptr;
    allocated(avformat_alloc_output_context2(&container, &format, nullptr, nullptr));
    // Leaves out the clock time and random identifiers.
    container->flags |= AVFMT_FLAG_BITEXACT;
    // Y4M beyond 8 bits counts as an extension, though every reader has it.
    if (is_container(format, {"yuv4mpegpipe"})) container->strict_std_compliance = FF_COMPLIANCE_UNOFFICIAL;
    return Owned<AVFormatContext>(container);
}

AVStream& new_stream(AVFormatContext& container, const AVCodecParameters& codec) {
    AVStream& stream = *allocated(avformat_new_stream(&container, nullptr));
    allocated(avcodec_parameters_copy(stream.codecpar, &codec));
    stream.codecpar->codec_tag = 0;
    return stream;
}

}  // namespace

bool is_container(const AVOutputFormat& format, std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, std::string_view(format.name)) != names.end();
}

const AVOutputFormat& container_for(const std::string& output) {
    std::string extension = extension_of(output);
    if (output == "-" || (extension.empty() && is_stream(output))) extension = "y4m";
    if (extension == "m4v") extension = "mp4";
    const AVOutputFormat* format = av_guess_format(nullptr, ("output." + extension).c_str(), nullptr);
    if (format == nullptr || (format->flags & AVFMT_NOFILE) != 0 || format->video_codec == AV_CODEC_ID_NONE ||
        is_container(*format, {"mp3", "flac", "aiff"})) {
        fail(Fault::usage,
             "{}: the extension names no format that can be written; use .mp4, .mkv, .mov, .webm, .gif or .y4m for "
             "video, or .png, .jpg, .tif, .exr, .dpx, .webp or .tga for images",
             output);
    }
    return *format;
}

bool can_hold(const AVOutputFormat& format, const AVCodecParameters& codec) {
    const int verdict = avformat_query_codec(&format, codec.codec_id, FF_COMPLIANCE_NORMAL);
    // A muxer without a list of codecs takes anything, whether or not a player will find it.
    const bool is_broadcast_sound = codec.codec_id == AV_CODEC_ID_AAC || codec.codec_id == AV_CODEC_ID_AC3;
    if (verdict == 0 || (verdict < 0 && !(is_broadcast_sound && is_container(format, {"mpegts"})))) return false;
    const Owned<AVFormatContext> trial = new_container(format);
    new_stream(*trial, codec).time_base = {1, 1000};
    allocated(avio_open_dyn_buf(&trial->pb));
    const bool written = avformat_write_header(trial.get(), nullptr) >= 0;
    std::uint8_t* bytes = nullptr;
    avio_close_dyn_buf(std::exchange(trial->pb, nullptr), &bytes);
    av_free(bytes);
    return written;
}

Muxer::Muxer(const std::string& output, const AVOutputFormat& format, const SinkOptions& options)
    : name_(output == "-" ? "standard output" : output),
      file_(output == "-" ? nullptr : std::make_unique<OutputFile>(output, options.overwrite)),
      bytes_(file_ ? file_->temporary_path().string() : "-", ByteStream::Mode::write, options.cancelled),
      container_(new_container(format)) {
    container_->pb = bytes_.io();
    if (file_) {
        // Moving an MP4's index to the front reads the file back by this name.
        av_free(container_->url);
        container_->url = allocated(av_strdup(("file:" + file_->temporary_path().string()).c_str()));
    }
}

AVStream& Muxer::add_stream(const AVCodecParameters& codec, AVRational time_base) {
    AVStream& stream = new_stream(*container_, codec);
    stream.time_base = time_base;
    last_dts_.push_back(AV_NOPTS_VALUE);
    return stream;
}

AVStream& Muxer::add_stream(const AVCodecContext& encoder) {
    const Owned<AVCodecParameters> codec(allocated(avcodec_parameters_alloc()));
    allocated(avcodec_parameters_from_context(codec.get(), &encoder));
    return add_stream(*codec, encoder.time_base);
}

bool Muxer::holds_timecode() const { return is_container(format(), {"mp4", "mov", "matroska", "webm", "mxf"}); }

void Muxer::set_timecode(AVStream& video, const std::string& first) {
    for (AVStream* stream : streams(*container_)) av_dict_set(&stream->metadata, Timecode::tag, nullptr, 0);
    av_dict_set(&container_->metadata, Timecode::tag, first.c_str(), 0);
    av_dict_set(&video.metadata, Timecode::tag, first.c_str(), 0);
}

void Muxer::write_header() {
    Dictionary options;
    if (is_container(format(), {"mp4", "mov"})) {
        options.set("movflags", bytes_.size() ? "+faststart" : "+frag_keyframe+delay_moov");
        // The default of milliseconds would round the offsets between tracks.
        options.set("movie_timescale", "48000");
    }
    mark_transport_stream();
    clear_log();
    const int result = avformat_write_header(container_.get(), options.address());
    if (result < 0 && bytes_.io()->error == 0) {
        fail(Fault::usage,
             "{}: {} cannot hold this video: {}; choose another extension, or run with another --codec or --pix-fmt",
             name_, format().name, reason(result));
    }
    check(result);
}

void Muxer::write(AVPacket& packet, const AVStream& stream) {
    av_packet_rescale_ts(&packet, packet.time_base, stream.time_base);
    packet.time_base = stream.time_base;
    packet.stream_index = stream.index;
    packet.pos = -1;
    // A muxer refuses timestamps that do not rise, which rounding or a flaw in the input can cause.
    std::int64_t& last = last_dts_[stream.index];
    if (packet.dts == AV_NOPTS_VALUE) packet.dts = packet.pts;
    const bool may_repeat = (format().flags & AVFMT_TS_NONSTRICT) != 0;
    if (last != AV_NOPTS_VALUE) packet.dts = std::max(packet.dts, may_repeat ? last : last + 1);
    packet.pts = std::max(packet.pts, packet.dts);
    last = packet.dts;
    clear_log();
    check(av_interleaved_write_frame(container_.get(), &packet));
}

void Muxer::mark_transport_stream() {
    if (!is_container(format(), {"mpegts"}) || !bytes_.size()) return;
    const std::string mark = transport_mark();
    avio_write(bytes_.io(), reinterpret_cast<const unsigned char*>(mark.data()), static_cast<int>(mark.size()));
}

void Muxer::finish(std::string_view note) {
    clear_log();
    check(av_write_trailer(container_.get()));
    mark_transport_stream();
    avio_flush(bytes_.io());
    check(0);
    if (!note.empty() && file_ && bytes_.size() && !append_note(file_->temporary_path(), note)) check(AVERROR(EIO));
    if (file_) file_->commit();
}

void Muxer::check(int result) {
    if (bytes_.io()->error < 0) {
        clear_log();
        result = bytes_.io()->error;
    }
    if (result >= 0) return;
    bytes_.throw_if_cancelled();
    fail(Fault::output, "{}: cannot be written: {}; {}", name_, reason(result),
         result == AVERROR(EPIPE) ? "the program reading it has stopped" : "check the free space, or write elsewhere");
}

}  // namespace daub::av
