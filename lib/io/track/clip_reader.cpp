#include "io/track/clip_reader.h"

#include <algorithm>
#include <cmath>

#include "core/hash.h"
#include "io/file_bytes.h"
#include "io/user_cache.h"

namespace daub {
namespace {

/// Timestamps are rounded, often to milliseconds.
constexpr double time_slack = 1e-3;

template <class Setting>
int code_of(const std::optional<Setting>& setting) {
    return setting ? static_cast<int>(*setting) : -1;
}

std::string describe(const TagOverrides& tags) {
    const Orientation turn = tags.orientation.value_or(Orientation{});
    return fmt::format("{} {} {} {} {} {} {} {} {} {} {}", code_of(tags.matrix), code_of(tags.full_range),
                       code_of(tags.transfer), code_of(tags.primaries), code_of(tags.fields), code_of(tags.peak_nits),
                       tags.orientation.has_value(), turn.transpose, turn.flip_x, turn.flip_y,
                       static_cast<int>(tags.alpha));
}

/// What is tracked must not depend on what is written, or one track could not serve every output.
ColorManagement for_tracking(ColorManagement color) {
    if (color.view_after) color.display = color.view = "";
    color.skips_view = color.is_set() && color.display.empty() && color.view.empty();
    return color;
}

std::string describe(const ColorManagement& color) {
    if (!color.is_set()) return {};
    const std::string config = color.config.empty() ? environment("OCIO") : color.config;
    const std::string text = read_file_bytes(config);
    return fmt::format("{}|{}|{}|{:x}", color.colorspace, color.display, color.view,
                       hash_bytes(text.empty() ? config : text));
}

}  // namespace

ClipReader::ClipReader(const SourceInfo& main, const SourceOptions& options, std::string_view purpose)
    : input_(input_of(main)),
      options_{.fps = main.kind == MediaKind::video ? std::nullopt : options.fps,
               .salvage = options.salvage,
               // A bad file is the main reader's to report or to skip. Here every position needs a picture.
               .missing = MissingFrames::hold,
               .tags = options.tags,
               .layer = options.layer,
               .color = for_tracking(options.color),
               .threads = options.threads,
               .cancelled = options.cancelled,
               .depth_half = options.depth_half} {
    if (input_->kind == InputKind::stream)
        fail(Fault::usage, "{}: {} reads the input more than once, which a pipe does not allow; name a file",
             input_->name, purpose);
    for (const auto& [number, file] : input_->frames) numbers_.push_back(number);
    open_at(0);
    size_ = source_->info().size;
    rate_ = source_->info().frame_rate;
}

void ClipReader::set_stride(int stride) {
    stride_ = stride;
    source_.reset();
}

bool ClipReader::open_at(std::int64_t position) {
    source_.reset();
    last_.reset();
    // A sequence is opened a little at a time, since opening it checks each of the files asked for.
    constexpr std::int64_t files_at_a_time = 64;
    std::vector<FrameRange::Span> files;
    for (auto index = position; index < std::min(position + files_at_a_time * stride_, std::ssize(numbers_));
         index += stride_)
        files.push_back({numbers_[index], numbers_[index], 1});
    if (input_->kind == InputKind::image ? position > 0 : !numbers_.empty() && files.empty()) return false;
    if (files.empty()) files = {{position, FrameRange::from(position).spans().front().last, stride_}};
    options_.frames = FrameRange::of(files);
    source_ = open_input(input_, options_);
    return true;
}

std::optional<Frame> ClipReader::read(std::int64_t position) {
    if (last_ && position_of(last_->number) == position) return last_;
    const bool is_next = source_ && (last_ ? position_of(last_->number) + stride_ : 0) == position;
    if (!(is_next && (numbers_.empty() || options_.frames.contains(number_at(position)))) && !open_at(position))
        return std::nullopt;
    const bool has_sought = !last_ && position > 0;
    try {
        last_ = source_->read();
    } catch (const Error&) {
        source_.reset();
        // A source refuses a range that starts beyond its end.
        if (has_sought && position >= count_frames(input_)) return std::nullopt;
        throw;
    }
    if (!last_) source_.reset();
    return last_;
}

std::int64_t ClipReader::position_of(std::int64_t number) const {
    if (numbers_.empty()) return number;
    return std::max<std::int64_t>(std::ranges::upper_bound(numbers_, number) - numbers_.begin() - 1, 0);
}

std::int64_t ClipReader::number_at(std::int64_t position) const {
    if (numbers_.empty()) return position;
    return position < std::ssize(numbers_) ? numbers_[position] : numbers_.back() + 1;
}

std::optional<std::int64_t> ClipReader::find_frame(std::int64_t number) {
    const bool exists = numbers_.empty() ? number >= 0 && read(number) : std::ranges::binary_search(numbers_, number);
    return exists ? std::optional(position_of(number)) : std::nullopt;
}

std::optional<std::int64_t> ClipReader::find_time(double seconds) {
    const double time = seconds + time_slack;
    auto position = static_cast<std::int64_t>(std::min(time * frame_rate(), 1e15));
    if (input_->media_kind() != MediaKind::video) {
        const std::int64_t number = number_at(0) + position;
        return number <= (numbers_.empty() ? 0 : numbers_.back()) ? std::optional(position_of(number)) : std::nullopt;
    }
    // At a variable rate the guess may be late, or beyond the end.
    std::optional<Frame> frame = read(position);
    if (!frame) frame = read(position = std::min(position, count_frames(input_) - 1));
    for (std::int64_t step = 1; position > 0 && (!frame || frame->time > time); step *= 4)
        frame = read(position = std::max<std::int64_t>(position - step, 0));
    while (std::optional<Frame> next = read(position + 1)) {
        if (next->time > time) return position;
        frame = std::move(next);
        ++position;
    }
    return frame && time < frame->time + 1 / frame_rate() + time_slack ? std::optional(position) : std::nullopt;
}

std::string ClipReader::extent() const {
    const std::int64_t count = count_frames(input_);
    if (count == 1) return fmt::format("only frame {}", number_at(0));
    if (number_at(count - 1) - number_at(0) >= count)
        return fmt::format("frames {} to {}, with gaps", number_at(0), number_at(count - 1));
    return fmt::format("frames {} to {}, about {:.2f} s", number_at(0), number_at(count - 1),
                       static_cast<double>(count) / frame_rate());
}

std::string ClipReader::identity() const {
    const std::string half =
        options_.depth_half == DepthHalf::none ? "" : fmt::format("\nhalf {}", static_cast<int>(options_.depth_half));
    return fmt::format("{:016x} {} {}\n{}\n{}{}", content_key(*input_, options_.cancelled).value_or(0),
                       options_.salvage, describe(options_.tags), options_.layer, describe(options_.color), half);
}

}  // namespace daub
