#include "io/av/demuxer.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <tuple>

#include "core/impostors.h"
#include "core/limits.h"
#include "io/av/framing.h"
#include "io/file_types.h"

namespace daub::av {
namespace {

constexpr std::int64_t second = AV_TIME_BASE;

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, name) != names.end();
}

/// The default stream, or else the largest. Cover art does not count.
AVStream* main_video(const AVFormatContext& container) {
    const auto rank = [](const AVStream* stream) {
        return std::tuple((stream->disposition & AV_DISPOSITION_DEFAULT) != 0,
                          std::int64_t{stream->codecpar->width} * stream->codecpar->height);
    };
    AVStream* best = nullptr;
    for (AVStream* stream : streams(container)) {
        if (stream->codecpar->codec_type != AVMEDIA_TYPE_VIDEO) continue;
        if ((stream->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0) continue;
        if (best == nullptr || rank(stream) > rank(best)) best = stream;
    }
    return best;
}

/// Probing decodes a few frames, so it needs the size limit too.
int probe_streams(AVFormatContext& container) {
    std::vector<AVDictionary*> options(container.nb_streams);
    for (AVDictionary*& one : options) av_dict_set_int(&one, "max_pixels", max_pixels, 0);
    const int result = avformat_find_stream_info(&container, options.empty() ? nullptr : options.data());
    for (AVDictionary*& one : options) av_dict_free(&one);
    return result;
}

bool starts_before(AVStream& stream, std::int64_t position) {
    const AVIndexEntry* first = avformat_index_get_entry(&stream, 0);
    return first != nullptr && first->pos < position;
}

/// libav refuses a huge picture before we see its header, and gives the size only in the log.
void check_logged_size(const std::string& name) {
    std::istringstream message(logged_error());
    std::string picture;
    std::string size;
    std::int64_t width = 0;
    std::int64_t height = 0;
    char times = 0;
    if (message >> picture >> size >> width >> times >> height && picture == "Picture" && size == "size")
        check_size(width, height, name);
}

bool is_companion(const AVStream& stream) {
    return stream.codecpar->codec_type == AVMEDIA_TYPE_AUDIO || stream.codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE;
}

}  // namespace

Demuxer::Demuxer(const std::string& path, CancelCheck cancelled, Probing probing)
    : name_(path == "-" ? "standard input" : path),
      recording_(dash::is_manifest(path) ? std::make_unique<dash::Recording>(path, cancelled) : nullptr),
      bytes_(recording_ ? ByteStream(recording_->video_files(), std::move(cancelled))
                        : ByteStream(path, ByteStream::Mode::read, std::move(cancelled))) {
    if (const auto readable = cut_in_fragments(bytes_)) {
        probed_damage_ = "the last fragment is incomplete";
        bytes_.end_at(*readable);
    }
    open_container(recording_ ? "" : path);
    find_streams(probing);
    if (recording_) {
        recording_->open_sounds(*container_);
        damage_ = recording_->damage();
    }
    // A slightly negative start is an audio codec's lead-in, which is meant to lie before zero.
    const std::int64_t start = container_->start_time;
    const bool starts_at_zero = start == AV_NOPTS_VALUE || (start < 0 && start > -second);
    companions_->container = recording_ ? &recording_->tracks() : container_.get();
    companions_->video_index = video_->index;
    companions_->origin = starts_at_zero ? 0 : start;
    latest_offset_ = -companions_->origin;
    clocks_.resize(tracks().size(), {.offset = latest_offset_});
}

std::vector<std::string> Demuxer::notices() const {
    return recording_ ? recording_->notices() : std::vector<std::string>{};
}

bool Demuxer::is_format(std::string_view format) const {
    return std::string_view(container_->iformat->name).starts_with(format);
}

void Demuxer::open_container(const std::string& path) {
    clear_log();
    // Only the extension is passed on, so nothing in the name can be taken for a pattern or a protocol.
    const std::string hint = "input." + extension_of(path);
    const AVInputFormat* format = nullptr;
    int result = av_probe_input_buffer2(bytes_.io(), &format, hint.c_str(), nullptr, 0, 0);
    bytes_.throw_if_cancelled();
    refuse_impostor(bytes_.peek(0, 64), name_);
    if (result == AVERROR(ENOMEM)) throw std::bad_alloc();
    if (result < 0 && bytes_.io()->bytes_read == 0) fail(Fault::input, "{}: is empty; check what feeds it", name_);
    if (result < 0 || is_one_of(format->name, {"tty", "bin", "xbin", "adf", "idf"})) {
        fail(Fault::input, "{}: is not a video or an image in any known format; check the file", name_);
    }
    if (is_one_of(format->name, {"hls", "dash", "concat", "sdp", "imf", "vobsub", "avisynth", "vapoursynth"})) {
        fail(Fault::input, "{}: is a list of other files ({}), which is never followed; name the video itself", name_,
             format->name);
    }
    AVFormatContext* container = new_closed_input(bytes_.io());
    container->opaque = &ends_short_;
    Dictionary options;
    options.set("protocol_whitelist", "none");
    result = avformat_open_input(&container, hint.c_str(), format, options.address());
    container_.reset(container);
    bytes_.throw_if_cancelled();
    if (result < 0) {
        check_logged_size(name_);
        fail(Fault::input,
             "{}: cannot be read as {}: {}; the file may be damaged or unfinished, so copy or export it again", name_,
             format->long_name != nullptr ? format->long_name : format->name, reason(result));
    }
}

void Demuxer::find_streams(Probing probing) {
    AVStream* declared = main_video(*container_);
    // Reaching the index has used up the frames, and a pipe cannot give them again.
    if (declared != nullptr && is_format("mov") && !bytes_.size() && starts_before(*declared, avio_tell(bytes_.io()))) {
        fail(Fault::input,
             "{}: this MP4 or MOV has its index at the end, so it needs seeking, which a pipe cannot do; pass the "
             "file's path instead, or write it with -movflags +faststart",
             name_);
    }
    if (declared != nullptr && declared->codecpar->width > 0) {
        check_size(declared->codecpar->width, declared->codecpar->height, name_);
    }
    if (declared != nullptr && is_format("yuv4mpegpipe")) {
        const AVCodecParameters& codec = *declared->codecpar;
        y4m_frame_bytes_ = av_image_get_buffer_size(AVPixelFormat(codec.format), codec.width, codec.height, 1);
        if (y4m_frame_bytes_ < 0) fail(Fault::input, "{}: its frames are too large for Y4M; scale it down", name_);
        y4m_pool_.reset(allocated(av_buffer_pool_init(y4m_frame_bytes_ + AV_INPUT_BUFFER_PADDING_SIZE, nullptr)));
    } else if (probing == Probing::always || declared == nullptr || !has_telling_header(*declared->codecpar)) {
        clear_log();
        const int result = probe_streams(*container_);
        bytes_.throw_if_cancelled();
        if (is_format("flv")) check_flv_codec();
        if (result < 0) fail(Fault::input, "{}: its streams cannot be read: {}; check the file", name_, reason(result));
        // Probing may read a short file to its end, and Matroska reports a fault only once.
        if (is_format("matroska")) probed_damage_ = logged_container_error();
    }
    video_ = main_video(*container_);
    if (video_ == nullptr) fail(Fault::input, "{}: has no video stream; name a video or an image", name_);
    for (AVStream* stream : streams(*container_)) {
        if (stream != video_ && !is_companion(*stream)) stream->discard = AVDISCARD_ALL;
    }
}

/// An FFmpeg from before the format gained a codec takes it for another, or for none.
void Demuxer::check_flv_codec() {
    const AVCodecID stated = late_flv_codec(bytes_);
    const AVStream* found = main_video(*container_);
    if (stated == AV_CODEC_ID_NONE || (found != nullptr && found->codecpar->codec_id == stated)) return;
    const std::string_view codec = stated == AV_CODEC_ID_HEVC ? "HEVC" : (stated == AV_CODEC_ID_AV1 ? "AV1" : "VP9");
    fail(Fault::input,
         "{}: holds {} in FLV, which this FFmpeg does not read; remux it to MP4 with OBS or a newer FFmpeg, or record "
         "to MKV",
         name_, codec);
}

void Demuxer::ignore_companions() {
    wants_companions_ = false;
    companions_->packets.drop_before(INT64_MAX);
}

Owned<AVPacket> Demuxer::read() {
    if (ahead_) return std::move(ahead_);
    while (Owned<AVPacket> packet = read_any()) {
        if (packet->stream_index == video_->index) return packet;
        if (wants_companions_) companions_->packets.push(std::move(packet));
    }
    return nullptr;
}

void Demuxer::read_companions_until(std::int64_t time) {
    // Muxers keep their streams within a few seconds of each other, so one that lags by more has ended.
    constexpr std::int64_t longest_lag = 10 * second;
    const auto reached = [&](int index, std::int64_t goal) {
        return clocks_[index].expected.value_or(INT64_MIN) >= goal;
    };
    const auto lags = [&](const AVStream* stream) { return is_companion(*stream) && !reached(stream->index, time); };
    while (wants_companions_ && std::ranges::any_of(tracks().first(clocks_.size()), lags)) {
        if (reached(video_->index, time + longest_lag) || !read()) return;
    }
}

Owned<AVPacket> Demuxer::read_any() {
    Owned<AVPacket> packet = new_packet();
    while (!ended_) {
        clear_log();
        const int result = read_packet(*packet);
        bytes_.throw_if_cancelled();
        // Matroska skips over damage, and says so only in the log.
        if (damage_.empty() && is_format("matroska")) damage_ = logged_container_error();
        if (result < 0) {
            check_end(result);
            break;
        }
        if (is_format("gif") && !accept_gif_packet(*packet)) {
            av_packet_unref(packet.get());
            continue;
        }
        if (std::cmp_greater_equal(packet->stream_index, tracks().size())) {
            av_packet_unref(packet.get());
            continue;
        }
        const AVStream& stream = *tracks()[packet->stream_index];
        if (packet->pos >= 0) last_position_ = packet->pos;
        last_size_ = packet->size;
        const bool known = std::cmp_less(stream.index, clocks_.size());
        const bool is_video = stream.index == video_->index;
        // In these two, only the end of the file makes a packet short.
        if (!is_video && (is_format("flv") || is_format("mov")) && is_incomplete(*packet)) {
            probed_damage_ = "the last packet of a track is incomplete";
        } else if (known && (is_video || is_companion(stream))) {
            if (is_video && is_incomplete(*packet)) damage_ = "a packet is incomplete";
            packet->time_base = stream.time_base;
            place_in_time(*packet);
            return packet;
        }
        av_packet_unref(packet.get());
    }
    return nullptr;
}

int Demuxer::read_packet(AVPacket& packet) {
    if (y4m_pool_) return read_y4m_frame(packet);
    if (!recording_ || !wants_companions_) return av_read_frame(container_.get(), &packet);
    // The sound keeps a little ahead of the picture, as it would in one file.
    const std::int64_t reached =
        av_sat_add64(clocks_[video_->index].expected.value_or(0), companions_->origin + second);
    if (recording_->read_sound(packet, video_result_ ? INT64_MAX : reached)) return 0;
    if (video_result_) return *video_result_;
    const int result = av_read_frame(container_.get(), &packet);
    if (result < 0) video_result_ = result;
    return result < 0 && recording_->read_sound(packet, INT64_MAX) ? 0 : result;
}

bool Demuxer::is_incomplete(const AVPacket& packet) const {
    // A transport stream is flagged also where two whole ones were joined, so the decoder is the better judge.
    if (is_format("mpegts") && conceals_damage(video_->codecpar->codec_id)) return false;
    return (packet.flags & AV_PKT_FLAG_CORRUPT) != 0;
}

/// libav's own reader allocates each frame anew, and takes a partial frame for the end of the file.
int Demuxer::read_y4m_frame(AVPacket& packet) {
    constexpr std::size_t longest_header = 256;
    AVIOContext* io = bytes_.io();
    std::string header;
    for (int c = avio_r8(io); c != '\n' && avio_feof(io) == 0 && header.size() < longest_header; c = avio_r8(io)) {
        header += static_cast<char>(c);
    }
    if (header.empty() && avio_feof(io) != 0) return AVERROR_EOF;
    packet.buf = allocated(av_buffer_pool_get(y4m_pool_.get()));
    packet.data = packet.buf->data;
    packet.size = y4m_frame_bytes_;
    if (!header.starts_with("FRAME") || avio_read(io, packet.data, packet.size) != packet.size) {
        damage_ = avio_feof(io) != 0 ? "the last frame is incomplete" : "a frame header is missing";
        return AVERROR_EOF;
    }
    std::memset(packet.data + packet.size, 0, AV_INPUT_BUFFER_PADDING_SIZE);
    packet.pts = packet.dts = y4m_frames_++;
    packet.duration = 1;
    packet.flags = AV_PKT_FLAG_KEY;
    return 0;
}

void Demuxer::place_in_time(AVPacket& packet) {
    Clock& clock = clocks_[packet.stream_index];
    const auto ticks = [&](std::int64_t time) { return av_rescale_q(time, microseconds, packet.time_base); };
    const std::int64_t stamp = packet.dts != AV_NOPTS_VALUE ? packet.dts : packet.pts;
    const bool is_video = packet.stream_index == video_->index;
    if (stamp == AV_NOPTS_VALUE) {
        if (is_video) return;
        packet.pts = packet.dts = ticks(clock.expected.value_or(0));
        clock.expected = end_of(packet);
        return;
    }
    const std::int64_t time = av_rescale_q(stamp, packet.time_base, microseconds);
    // The clock of a transport stream may start again anywhere, as it does where two files were joined.
    if (tracks()[packet.stream_index]->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE) {
        clock.offset = latest_offset_;
    } else if (clock.expected && may_start_anywhere()) {
        const auto jumps = [&](std::int64_t offset) {
            const std::int64_t gap = time + offset - *clock.expected;
            return gap < -second / 4 || gap > 10 * second;
        };
        if (jumps(clock.offset)) {
            // The first stream to jump sets the offset and the others follow it, which keeps them in step.
            if (jumps(latest_offset_)) latest_offset_ = *clock.expected - time;
            clock.offset = latest_offset_;
        }
    }
    if (!is_video && packet.pts == AV_NOPTS_VALUE) packet.pts = stamp;
    if (packet.pts != AV_NOPTS_VALUE) packet.pts = av_sat_add64(packet.pts, ticks(clock.offset));
    if (packet.dts != AV_NOPTS_VALUE) packet.dts = av_sat_add64(packet.dts, ticks(clock.offset));
    clock.expected =
        av_sat_add64(av_sat_add64(time, clock.offset), av_rescale_q(packet.duration, packet.time_base, microseconds));
}

}  // namespace daub::av
