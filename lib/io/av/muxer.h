#pragma once

#include <optional>

#include "io/av/byte_stream.h"
#include "io/output_file.h"
#include "io/sink.h"

namespace daub::av {

/// Apple's players open HEVC in MP4 and MOV only under this tag.
inline constexpr std::uint32_t hevc_tag = MKTAG('h', 'v', 'c', '1');

/// The container that an output's extension names. Throws a usage error if there is none that fits in one file.
const AVOutputFormat& container_for(const std::string& output);

bool is_container(const AVOutputFormat& format, std::initializer_list<std::string_view> names);

/// Whether `format` can hold such a stream, found by writing a header with it in memory.
bool can_hold(const AVOutputFormat& format, const AVCodecParameters& codec);

/// Writes a container to standard output, or to a file that takes its name when it is finished.
class Muxer {
public:
    Muxer(const std::string& output, const AVOutputFormat& format, const SinkOptions& options);

    AVStream& add_stream(const AVCodecParameters& codec, AVRational time_base);
    AVStream& add_stream(const AVCodecContext& encoder);
    [[nodiscard]] bool holds_timecode() const;
    /// In place of any that was copied with the tags. Call it before `write_header`.
    void set_timecode(AVStream& video, const std::string& first);
    void write_header();
    /// The packet's `time_base` must be set.
    void write(AVPacket& packet, const AVStream& stream);
    /// A `note` is added to an MP4, MOV or Matroska file, but not to a pipe.
    void finish(std::string_view note = {});

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const AVOutputFormat& format() const { return *container_->oformat; }
    AVFormatContext& container() { return *container_; }

private:
    void mark_transport_stream();
    void check(int result);

    std::string name_;
    std::unique_ptr<OutputFile> file_;
    ByteStream bytes_;
    Owned<AVFormatContext> container_;
    std::vector<std::int64_t> last_dts_;
};

}  // namespace daub::av
