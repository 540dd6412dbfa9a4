#include "io/av/sound_reader.h"

#include <algorithm>
#include <cmath>

namespace daub::av {
namespace {

/// The usual decoders work in floats, whose last bits depend on the CPU and on FFmpeg's version.
const AVCodec* steadiest_decoder(AVCodecID id) {
    const char* name = id == AV_CODEC_ID_AAC   ? "aac_fixed"
                       : id == AV_CODEC_ID_AC3 ? "ac3_fixed"
                       : id == AV_CODEC_ID_MP3 ? "mp3"
                                               : "";
    const AVCodec* codec = avcodec_find_decoder_by_name(name);
    return codec != nullptr ? codec : avcodec_find_decoder(id);
}

template <class Sample>
Sample load(const std::uint8_t* bytes) {
    Sample sample{};
    std::memcpy(&sample, bytes, sizeof sample);
    return sample;
}

/// Floats are rounded to 16 bits, which hides nearly all of those differences.
double sample_at(const std::uint8_t* bytes, AVSampleFormat packed) {
    constexpr double full_scale = 32768;
    const auto rounded = [](double value) {
        return std::isfinite(value) ? std::round(std::clamp(value, -4.0, 4.0) * full_scale) / full_scale : 0;
    };
    switch (packed) {
        case AV_SAMPLE_FMT_U8:
            return (*bytes - 128) / 128.0;
        case AV_SAMPLE_FMT_S16:
            return load<std::int16_t>(bytes) / full_scale;
        case AV_SAMPLE_FMT_S32:
            return load<std::int32_t>(bytes) / (2 * full_scale * full_scale);
        case AV_SAMPLE_FMT_FLT:
            return rounded(load<float>(bytes));
        case AV_SAMPLE_FMT_DBL:
            return rounded(load<double>(bytes));
        default:
            return 0;
    }
}

std::vector<double> mixed_down(const AVFrame& frame) {
    const auto format = static_cast<AVSampleFormat>(frame.format);
    const int channels = frame.ch_layout.nb_channels;
    const bool is_planar = av_sample_fmt_is_planar(format) != 0;
    const std::ptrdiff_t bytes = av_get_bytes_per_sample(format);
    const AVSampleFormat packed = av_get_packed_sample_fmt(format);
    std::vector<double> samples(frame.nb_samples);
    for (int channel = 0; channel < channels; ++channel) {
        const std::uint8_t* at = is_planar ? frame.extended_data[channel] : frame.extended_data[0] + channel * bytes;
        for (double& sample : samples) {
            sample += sample_at(at, packed) / channels;
            at += is_planar ? bytes : bytes * channels;
        }
    }
    return samples;
}

}  // namespace

SoundReader::SoundReader(const std::string& path, const CancelCheck& cancelled) : demuxer_(path, cancelled) {
    const auto tracks = demuxer_.tracks();
    const auto track = std::ranges::find(tracks, AVMEDIA_TYPE_AUDIO,
                                         [](const AVStream* stream) { return stream->codecpar->codec_type; });
    const AVCodec* codec = track == tracks.end() ? nullptr : steadiest_decoder((*track)->codecpar->codec_id);
    if (codec == nullptr) return;
    track_ = (*track)->index;
    unit_ = (*track)->time_base;
    decoder_.reset(allocated(avcodec_alloc_context3(codec)));
    allocated(avcodec_parameters_to_context(decoder_.get(), (*track)->codecpar));
    decoder_->pkt_timebase = unit_;
    decoder_->flags |= AV_CODEC_FLAG_BITEXACT;
    if (avcodec_open2(decoder_.get(), codec, nullptr) < 0) decoder_.reset();
}

Owned<AVPacket> SoundReader::next_packet() {
    while (true) {
        while (Owned<AVPacket> packet = demuxer_.companions()->packets.pop_until(INT64_MAX)) {
            if (packet->stream_index == track_) return packet;
        }
        if (is_read_) return nullptr;
        is_read_ = !demuxer_.read();
    }
}

std::optional<SoundReader::Block> SoundReader::read() {
    while (decoder_) {
        const int result = avcodec_receive_frame(decoder_.get(), frame_.get());
        if (result == AVERROR_EOF) break;
        if (result >= 0 && frame_->sample_rate > 0) {
            const double start =
                frame_->pts == AV_NOPTS_VALUE ? next_start_ : static_cast<double>(frame_->pts) * unit_.num / unit_.den;
            next_start_ = start + 1.0 * frame_->nb_samples / frame_->sample_rate;
            return Block{start, frame_->sample_rate, mixed_down(*frame_)};
        }
        const Owned<AVPacket> packet = next_packet();
        if (avcodec_send_packet(decoder_.get(), packet.get()) < 0 && !packet) break;
    }
    return std::nullopt;
}

}  // namespace daub::av
