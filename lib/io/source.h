#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/error.h"
#include "core/frame.h"
#include "core/frame_range.h"
#include "io/edit/options.h"
#include "io/gbuffer/options.h"
#include "io/lut/color_management.h"

namespace daub {

struct Rational {
    int num = 0;
    int den = 1;
    bool operator==(const Rational&) const = default;
};

enum class MediaKind { video, image, sequence };

/// What to do about a sequence's gaps, unreadable files and frames of another size.
enum class MissingFrames { error, hold, skip };

/// Says whether the job should stop. Asked often, from any thread.
using CancelCheck = std::function<bool()>;

/// Thrown out of a read or a write that gave up because its CancelCheck said so.
class Cancelled : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

/// Corrections for an input whose tags are wrong or absent.
struct TagOverrides {
    std::optional<YuvMatrix> matrix;
    std::optional<bool> full_range;
    std::optional<Transfer> transfer;
    std::optional<Primaries> primaries;
    std::optional<FieldOrder> fields;
    std::optional<Orientation> orientation;
    std::optional<float> peak_nits;
    AlphaUse alpha = AlphaUse::by_content;

    void apply(Frame& frame) const;
};

struct SourceOptions {
    FrameRange frames;
    /// A sequence's rate (24 when not given). A video is resampled to it, after which `frames` still counts source
    /// frames, while Frame::number counts the resampled ones.
    std::optional<Rational> fps;
    bool salvage = false;  ///< keep what decodes of a damaged video
    MissingFrames missing = MissingFrames::error;
    TagOverrides tags;
    std::string layer;                 ///< the layer or part of an EXR file that holds the picture; found when empty
    std::vector<std::string> protect;  ///< each is x,y,w,h, the path of a mask, `auto` or `bars`
    GBufferOptions gbuffer;
    ColorManagement color;
    int threads = 1;
    Notify notify;
    CancelCheck cancelled;
    bool is_share = false;  ///< `frames` are one part of a job, so with `fps` they may be too short to give any frame
    TimeRange times;        ///< in place of `frames`
    bool fills_protected = false;
    DepthHalf depth_half = DepthHalf::none;
    Framing framing;  ///< a job applies it; `open_source` does not
};

struct TrackInfo {
    int index = 0;
    std::string kind;  ///< video, audio, subtitle, data or attachment
    std::string codec;
    std::string language;
    std::string title;
};

/// What an HDR file says of its light, in nits. 0 is unknown.
struct HdrMetadata {
    std::optional<Gamut> display;  ///< that it was mastered on
    double display_max = 0;
    double display_min = 0;
    unsigned max_content = 0;  ///< MaxCLL
    unsigned max_average = 0;  ///< MaxFALL
};

/// A path that has been resolved.
struct Input;
struct ReadAlong;

struct SourceInfo {
    std::string path;
    MediaKind kind = MediaKind::video;
    Size size;           ///< upright, of the first frame
    PixelFormat format;  ///< of the first frame
    Rational frame_rate;
    Rational pixel_aspect{1, 1};
    std::optional<std::int64_t> expected_frames;  ///< how many `read` should give; only a guess for a video

    Rational time_base;                 ///< the unit of Frame::pts and Frame::duration, in seconds
    FrameRange frames;                  ///< as asked for
    std::vector<std::int64_t> numbers;  ///< the frames that an image or a sequence will give
    int stored_bits = 8;                ///< a sample's depth in the file: 16 for half floats, 10 for most DPX
    Orientation orientation;
    FieldOrder fields = FieldOrder::progressive;

    PerPass<bool> passes{};               ///< those asked for that can be read or derived
    bool estimates_motion = false;        ///< motion was asked for, and is left to optical flow
    std::string first_file;               ///< of an image or a sequence
    std::vector<std::string> side_files;  ///< the masks and other inputs read beside it, as paths or patterns

    std::string container;
    std::string codec;
    std::string stored_format;  ///< such as yuv420p10le, or R,G,B,A half
    std::vector<TrackInfo> tracks;
    int chapters = 0;
    std::vector<std::pair<std::string, std::string>> tags;  ///< as the file has them
    std::vector<std::string> choices;                       ///< a sentence for each thing that had to be decided

    std::shared_ptr<const Input> input;  ///< what it was opened from; null for a caller's own source

    HdrMetadata hdr;
    bool is_recolored = false;   ///< OpenColorIO has converted it, so the colour tags in `tags` no longer hold
    bool has_color_tag = false;  ///< of a float image, which is otherwise only taken to be BT.709
    std::string colorspace;      ///< the OpenColorIO space that a float file was converted from
    /// Of an EXR sequence. What is listed here before the first `read` comes in each later frame's extras.
    std::shared_ptr<ReadAlong> read_along;
};

/// The number of the first frame that `read` will give.
std::int64_t first_number(const SourceInfo& info);

/// The sound, subtitles and chapters of a video, on their way to a sink.
struct Companions;

/// The frames that temporal state needs before each one that was asked for.
struct LeadIn {
    static constexpr std::int64_t all = std::int64_t{1} << 50;
    std::int64_t count = 0;
    std::int64_t earliest = -all;  ///< as Frame::number counts
    /// A resampled video cannot tell which stored frames fill which slots until it reads them, so it is read from its
    /// start, or else from this stored frame.
    std::int64_t earliest_stored = 0;
    bool may_fall_short = false;  ///< then it goes back only as far as should give `count` frames at a steady rate
};

/// A video, an image or a numbered sequence, read frame by frame in order.
class Source {
public:
    virtual ~Source() = default;
    [[nodiscard]] virtual const SourceInfo& info() const = 0;
    /// The next frame that was asked for, or nothing at the end. Frames stay valid for as long as they are held.
    virtual std::optional<Frame> read() = 0;
    /// Makes `read` give these frames too, or more, marked as lead-in. Call it before the first `read`.
    virtual void add_lead_in(LeadIn /*lead_in*/) {}
    /// For sinks. What no sink has asked for by the first `read` is thrown away.
    virtual std::shared_ptr<Companions> claim_companions() { return nullptr; }
};

/// `input` is a file, a sequence pattern, a folder that holds one clip, or `-`.
std::unique_ptr<Source> open_source(const std::string& input, const SourceOptions& options);

/// One still picture, for a chain's `-file` textures.
Frame read_image(const std::string& path);

}  // namespace daub
