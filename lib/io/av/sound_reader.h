#pragma once

#include <optional>
#include <vector>

#include "io/av/demuxer.h"

namespace daub::av {

/// Decodes the first sound track of a video from its start, mixed down to one channel.
class SoundReader {
public:
    SoundReader(const std::string& path, const CancelCheck& cancelled);

    /// False if there is no track, or no decoder for it.
    [[nodiscard]] bool has_sound() const { return decoder_ != nullptr; }

    struct Block {
        double start = 0;  ///< in seconds, on the clock of the video's timestamps
        int rate = 0;
        std::vector<double> samples;  ///< full scale is 1
    };
    /// Nothing at the end. What does not decode is left out.
    std::optional<Block> read();

private:
    Owned<AVPacket> next_packet();

    Demuxer demuxer_;
    int track_ = -1;
    AVRational unit_{};
    Owned<AVCodecContext> decoder_;
    Owned<AVFrame> frame_ = new_frame();
    bool is_read_ = false;  ///< the file has no more packets
    double next_start_ = 0;
};

}  // namespace daub::av
