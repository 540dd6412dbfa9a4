#pragma once

#include <deque>
#include <string>
#include <vector>

#include "io/av/byte_stream.h"
#include "io/dash/manifest.h"

namespace daub::dash {

/// Makes a recording look like one container to a demuxer, which reads the video's files itself and takes the sound's
/// packets from here.
class Recording {
public:
    Recording(const std::string& path, CancelCheck cancelled);

    [[nodiscard]] const std::vector<std::string>& video_files() const { return manifest_.video.files; }
    /// What is missing or cut short; empty if nothing.
    [[nodiscard]] const std::string& damage() const { return damage_; }
    [[nodiscard]] std::vector<std::string> notices() const;

    /// Call it once, with the video's container.
    void open_sounds(const AVFormatContext& video);
    /// Describes that container's streams and then the sounds. Nothing can be read from it.
    [[nodiscard]] const AVFormatContext& tracks() const { return *tracks_; }
    /// Takes the earliest packet of sound, unless it starts after `limit` microseconds.
    bool read_sound(AVPacket& packet, std::int64_t limit);

private:
    struct Sound {
        Sound(const Track& track, const CancelCheck& cancelled) : bytes(track.files, cancelled) {}

        av::ByteStream bytes;
        av::Owned<AVFormatContext> container;
        av::Owned<AVPacket> next;  ///< null at the end
        int index = 0;
    };

    void drop_broken_chunks(Track& track, bool keeps_last);
    AVStream& add_track(const AVStream& model);
    static void advance(Sound& sound);

    CancelCheck cancelled_;
    Manifest manifest_;
    std::string damage_;
    av::Owned<AVFormatContext> tracks_;
    std::deque<Sound> sounds_;
};

}  // namespace daub::dash
