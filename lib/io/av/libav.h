#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
}

#include <atomic>
#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/source.h"

/// Ownership of libav's objects, its log, and the calls that differ between FFmpeg 5, 6 and 7.
namespace daub::av {

struct Free {
    void operator()(AVFrame* frame) const { av_frame_free(&frame); }
    void operator()(AVPacket* packet) const { av_packet_free(&packet); }
    void operator()(AVCodecContext* codec) const { avcodec_free_context(&codec); }
    void operator()(AVBufferPool* pool) const { av_buffer_pool_uninit(&pool); }
    void operator()(AVCodecParameters* codec) const { avcodec_parameters_free(&codec); }
    void operator()(AVFormatContext* container) const;
    void operator()(AVIOContext* io) const;
};

template <class Object>
using Owned = std::unique_ptr<Object, Free>;

template <class Object>
Object* allocated(Object* object) {
    if (object == nullptr) throw std::bad_alloc();
    return object;
}

/// For calls that fail only for lack of memory.
inline void allocated(int result) {
    if (result < 0) throw std::bad_alloc();
}

inline Owned<AVFrame> new_frame() { return Owned<AVFrame>(allocated(av_frame_alloc())); }
inline Owned<AVPacket> new_packet() { return Owned<AVPacket>(allocated(av_packet_alloc())); }

class Dictionary {
public:
    Dictionary() = default;
    ~Dictionary() { av_dict_free(&entries_); }
    Dictionary(const Dictionary&) = delete;
    Dictionary& operator=(const Dictionary&) = delete;

    void set(const std::string& key, const std::string& value) {
        av_dict_set(&entries_, key.c_str(), value.c_str(), 0);
    }
    [[nodiscard]] const AVDictionary* get() const { return entries_; }
    AVDictionary** address() { return &entries_; }

private:
    AVDictionary* entries_ = nullptr;
};

std::string tag(const AVDictionary* tags, const char* key);
std::vector<std::pair<std::string, std::string>> entries(const AVDictionary* tags);

/// More threads than this add memory to a codec, and no speed.
inline constexpr int most_codec_threads = 16;

inline constexpr AVRational microseconds{1, AV_TIME_BASE};
inline AVRational to_av(Rational ratio) { return {ratio.num, ratio.den}; }
inline Rational from_av(AVRational ratio) { return {ratio.num, ratio.den}; }
inline std::span<AVStream*> streams(const AVFormatContext& container) {
    return {container.streams, container.nb_streams};
}

/// For `avformat_open_input`, which frees it on failure. It reads `io`, and can open nothing else.
AVFormatContext* new_closed_input(AVIOContext* io);

/// Takes libav's log off the terminal, and forgets what this thread has logged so far.
void clear_log();
/// The first error that this thread logged since `clear_log`; empty if none.
std::string logged_error();
/// The same, but only from a muxer or demuxer.
std::string logged_container_error();
/// What was logged, or else the meaning of `code`. Throws `std::bad_alloc` if memory ran out.
std::string reason(int code);

/// Counts the frames whose damage a decoder hid. Decoder threads report that only through the log.
/// Set it as the decoder's `opaque`.
struct Concealment {
    std::atomic<int> frames{0};
};

/// Whether a codec's decoder hides damage and says so.
inline bool conceals_damage(AVCodecID id) {
    return id == AV_CODEC_ID_H264 || id == AV_CODEC_ID_MPEG1VIDEO || id == AV_CODEC_ID_MPEG2VIDEO ||
           id == AV_CODEC_ID_MPEG4;
}

std::int64_t duration_of(const AVFrame& frame);
FieldOrder fields_of(const AVFrame& frame);
std::span<const std::uint8_t> side_data(const AVStream& stream, AVPacketSideDataType type);
std::span<const std::uint8_t> side_data(const AVFrame& frame, AVFrameSideDataType type);

void add_side_data(AVStream& stream, AVPacketSideDataType type, std::span<const std::uint8_t> bytes);

/// The frame's side data, or else the stream's.
template <class Record>
std::optional<Record> find_side_data(const AVFrame& frame, AVFrameSideDataType in_frame, const AVStream& stream,
                                     AVPacketSideDataType in_stream) {
    auto bytes = side_data(frame, in_frame);
    if (bytes.empty()) bytes = side_data(stream, in_stream);
    if (bytes.size() < sizeof(Record)) return std::nullopt;
    Record record{};
    std::memcpy(&record, bytes.data(), sizeof record);
    return record;
}

/// What an encoder takes; empty when it does not say.
std::vector<AVPixelFormat> pixel_formats(const AVCodec& codec);
std::vector<int> sample_rates(const AVCodec& codec);
std::vector<AVSampleFormat> sample_formats(const AVCodec& codec);

}  // namespace daub::av
