#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/av/byte_stream.h"
#include "io/av/dash_recording.h"
#include "io/av/packet_queue.h"

namespace daub::av {

/// Whether the codec keeps its pixel format in a header that the container holds.
inline bool has_telling_header(const AVCodecParameters& codec) {
    return (codec.codec_id == AV_CODEC_ID_H264 || codec.codec_id == AV_CODEC_ID_HEVC) && codec.extradata_size > 0;
}

/// Reads a container. Hands out the packets of its main video stream, and queues sound and subtitles as it passes
/// them. Timestamps count from the start of the file.
class Demuxer {
public:
    /// Probing decodes the first frames, to learn the pixel format, the rate and the start. That takes longer than to
    /// read the packets of a short piece.
    enum class Probing { always, unless_headers_tell };

    Demuxer(const std::string& path, CancelCheck cancelled, Probing probing = Probing::always);

    /// Nothing at the end.
    Owned<AVPacket> read();
    /// Reads on until the sound and subtitles that start before `time` microseconds are queued.
    void read_companions_until(std::int64_t time);
    /// Where an MP4 or MOV index has a key frame.
    struct KeyFrame {
        std::int64_t number;  ///< how many frames come before it in the file
        std::int64_t timestamp;
    };
    /// Empty if there is no index that counts every frame, or if subtitles could be lost by seeking.
    [[nodiscard]] std::vector<KeyFrame> key_frames() const;
    /// False if it failed.
    bool seek(const KeyFrame& key);
    /// From the index if there is one, and otherwise by reading to the end.
    std::int64_t count_frames();
    /// What was found wrong since the last call; empty if nothing.
    std::string take_damage() { return std::exchange(damage_, {}); }
    void ignore_companions();

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const AVFormatContext& container() const { return *container_; }
    /// The container's streams, and after them those that a DASH recording keeps in other files.
    [[nodiscard]] std::span<AVStream*> tracks() const { return streams(*companions_->container); }
    [[nodiscard]] std::vector<std::string> notices() const;
    [[nodiscard]] const AVStream& video() const { return *video_; }
    [[nodiscard]] const ByteStream& bytes() const { return bytes_; }
    ByteStream& bytes() { return bytes_; }
    [[nodiscard]] const std::shared_ptr<Companions>& companions() const { return companions_; }
    [[nodiscard]] bool is_format(std::string_view format) const;
    /// False for a raw stream.
    [[nodiscard]] bool has_timestamps() const { return (container_->iformat->flags & AVFMT_NOTIMESTAMPS) == 0; }
    /// As a transport stream may, with its frames and with its clock.
    [[nodiscard]] bool may_start_anywhere() const { return (container_->iformat->flags & AVFMT_TS_DISCONT) != 0; }

private:
    void open_container(const std::string& path);
    void find_streams(Probing probing);
    void check_flv_codec();
    [[nodiscard]] bool has_whole_index() const;
    Owned<AVPacket> read_any();
    [[nodiscard]] bool is_incomplete(const AVPacket& packet) const;
    int read_packet(AVPacket& packet);
    int read_y4m_frame(AVPacket& packet);
    void check_end(int result);
    /// False for the stump of a frame. Notes the trailer, if the packet holds it.
    bool accept_gif_packet(const AVPacket& packet);
    bool has_gif_trailer();
    [[nodiscard]] bool ends_inside_transport_packet() const;
    void place_in_time(AVPacket& packet);

    std::string name_;
    std::unique_ptr<dash::Recording> recording_;  ///< null for a single file
    ByteStream bytes_;
    Owned<AVFormatContext> container_;
    AVStream* video_ = nullptr;
    std::shared_ptr<Companions> companions_ = std::make_shared<Companions>();
    Owned<AVPacket> ahead_;  ///< the one that a seek led to
    bool wants_companions_ = true;
    bool ended_ = false;
    std::string damage_;
    std::string probed_damage_;
    std::optional<int> video_result_;  ///< how a recording's video ended, once it has
    std::optional<std::int64_t> last_position_;
    int last_size_ = 0;
    bool saw_gif_trailer_ = false;
    bool ends_short_ = false;  ///< set from libav's log, if the file ends before a track's last packet does

    struct Clock {
        std::int64_t offset = 0;               ///< microseconds added to the stream's timestamps
        std::optional<std::int64_t> expected;  ///< when its next packet should start
    };
    std::vector<Clock> clocks_;
    std::int64_t latest_offset_ = 0;

    Owned<AVBufferPool> y4m_pool_;
    int y4m_frame_bytes_ = 0;
    std::int64_t y4m_frames_ = 0;
};

}  // namespace daub::av
