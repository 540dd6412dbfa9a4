#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/error.h"
#include "core/frame.h"
#include "core/frame_range.h"

namespace daub {

struct Rational {
    int num = 0;
    int den = 1;
    bool operator==(const Rational&) const = default;
};

enum class MediaKind { video, image, sequence };

struct SourceOptions {
    FrameRange frames;
    /// A sequence's rate (24 when not given). A video is resampled to it, after which `frames` still counts source frames.
    std::optional<Rational> fps;
    int threads = 1;
    Notify notify;
};

struct SourceInfo {
    std::string path;
    MediaKind kind = MediaKind::video;
    Size size;           ///< upright, of the first frame
    PixelFormat format;  ///< of the first frame
    Rational frame_rate;
    Rational pixel_aspect{1, 1};
    std::optional<std::int64_t> expected_frames;  ///< how many `read` should give; only a guess for a video
};

/// A video, an image or a numbered sequence, read frame by frame in order.
class Source {
public:
    virtual ~Source() = default;
    [[nodiscard]] virtual const SourceInfo& info() const = 0;
    /// The next frame that was asked for, or nothing at the end. Frames stay valid for as long as they are held.
    virtual std::optional<Frame> read() = 0;
};

/// `input` is a file, a sequence pattern or `-`.
std::unique_ptr<Source> open_source(const std::string& input, const SourceOptions& options);

/// One still picture, for a chain's `-file` textures.
Frame read_image(const std::string& path);

}  // namespace daub
