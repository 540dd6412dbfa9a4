#pragma once

#include <deque>

#include "io/av/demuxer.h"
#include "io/av/pinnable_frames.h"

namespace daub::av {

/// Decodes a demuxer's video in display order, numbers the frames and reports damage.
class VideoDecoder {
public:
    struct Decoded {
        Owned<AVFrame> frame;
        std::int64_t number = 0;
    };

    VideoDecoder(Demuxer& demuxer, const SourceOptions& options);

    /// No frame at the end. Frames before number `wanted` may be left out.
    Decoded read(std::int64_t wanted);
    /// Says what `salvage` passed over, if anything.
    void report_losses();

    [[nodiscard]] const AVCodecContext& codec() const { return *codec_; }

private:
    void feed();
    Owned<AVPacket> next_packet();
    Owned<AVPacket> demux();
    void seek_towards(std::int64_t wanted);
    void skip_towards(std::int64_t wanted);
    void on_damage(const std::string& cause);

    Demuxer& demuxer_;
    std::optional<Demuxer> scout_;
    bool salvage_;
    Notify notify_;
    DecoderNotes notes_;
    Owned<AVCodecContext> codec_;
    std::int64_t next_number_ = 0;

    std::deque<Owned<AVPacket>> backlog_;  ///< read while looking for a place to skip to
    std::int64_t packets_read_ = 0;        ///< only those that give a frame
    bool can_skip_ = false;
    bool started_ = false;
    bool drained_ = false;

    std::string cut_short_;                   ///< why no more packets are read; raised once the decoder is empty
    std::int64_t last_dts_ = AV_NOPTS_VALUE;  ///< every frame shown up to this time has been read
    std::string first_loss_;
    int losses_ = 0;
    int errors_after_end_ = 0;
};

}  // namespace daub::av
