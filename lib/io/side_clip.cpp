#include "io/side_clip.h"

#include <algorithm>
#include <span>

#include "io/file_types.h"

namespace daub {

namespace {

template <class Sample>
bool has_value_below(const Picture& picture, int plane, Sample top) {
    for (int y = 0; y < picture.size.height; ++y) {
        if (std::ranges::min(std::span(picture.row<const Sample>(plane, y), picture.size.width)) < top) return true;
    }
    return false;
}

}  // namespace

bool has_transparency(const Picture& picture) {
    const PixelFormat& format = picture.format;
    if (!format.alpha) return false;
    if (format.sample == SampleType::f32) return has_value_below(picture, format.color_planes(), 1.f);
    if (format.sample == SampleType::u8) return has_value_below<std::uint8_t>(picture, format.color_planes(), 255);
    return has_value_below<std::uint16_t>(picture, format.color_planes(), (1 << format.bits) - 1);
}

bool has_same_shape(Size mask, Size picture) {
    const double stretch = 1.0 * mask.width * picture.height / mask.height / picture.width;
    return stretch >= 0.98 && stretch <= 1.02;
}

MaskPicture as_mask(const Frame& frame) { return {frame, has_transparency(frame.picture)}; }

SideClip::SideClip(std::shared_ptr<const Input> input, std::string option, const SourceInfo& main,
                   const SourceOptions& options)
    : input_(std::move(input)), option_(std::move(option)), main_size_(main.size) {
    const auto main_input = main.kind == MediaKind::sequence ? input_of(main) : nullptr;
    const bool is_main_numbered = main_input && !main_input->frames.empty();
    if (is_main_numbered) main_first_ = main_input->frames.begin()->first;
    // Of a folder, the first clip is taken, and it must be a sequence.
    const auto& own = (input_->clips.empty() ? input_ : input_->clips.front())->frames;
    const std::int64_t shift = own.empty() || is_main_numbered ? 0 : own.begin()->first;
    for (const auto& [number, file] : own) files_[number - shift] = file;
    if (!own.empty()) return;

    const bool is_one_file = input_->kind != InputKind::stream && input_->files == std::vector{input_->name};
    if (!is_one_file)
        fail(Fault::input, "{}: {}: there is no such file or sequence; check the path", option_, input_->name);
    if (extension_of(input_->name) == "flo") return;
    input_->check();
    // An animated PNG or WebP serves as one picture, its first: released pixels depend on that.
    if (input_->kind != InputKind::video) return;
    const std::optional<Rational> rate = main.kind == MediaKind::video ? options.fps : std::nullopt;
    video_options_ = {.fps = rate, .notify = options.notify, .cancelled = options.cancelled};
    open_video_at(0);
}

void SideClip::open_video_at(std::int64_t position) {
    // With --fps, frames are asked for by their stored numbers and given under others.
    const bool seeks = position > 0 && !video_options_.fps;
    video_options_.frames = seeks ? FrameRange::from(position) : FrameRange();
    video_ = open_input(input_, video_options_);
    current_.reset();
}

void SideClip::refuse_missing(std::int64_t number) const {
    fail(Fault::input, "{}: {} has nothing for frame {} of the input; supply it, or narrow --frames", option_,
         input_->name, number);
}

const std::string& SideClip::file_for(std::int64_t number) const {
    if (files_.empty()) return input_->name;
    const auto found = files_.find(number);
    if (found == files_.end()) refuse_missing(number);
    return found->second;
}

Frame SideClip::read(std::int64_t number) {
    if (video_) {
        constexpr std::int64_t worth_a_seek = 32;
        const std::int64_t position = number - main_first_;
        const bool seeks = !current_ && position > worth_a_seek && position < count_frames(input_);
        if (seeks || (current_ && current_->number > position)) open_video_at(position);
        while (!current_ || current_->number < position) {
            current_ = video_->read();
            if (!current_) refuse_missing(number);
        }
    } else if (const std::string& file = file_for(number); file != current_file_) {
        current_ = read_image(file);
        current_->file = file;
        current_file_ = file;
    }
    return *current_;
}

MaskPicture SideClip::read_mask(std::int64_t number) {
    const Frame frame = read(number);
    const Size size = frame.orientation.upright(frame.picture.size);
    if (!has_same_shape(size, main_size_)) {
        fail(Fault::input, "{}: {} is {}x{}, which is not the shape of the input, {}x{}; crop or pad it to match",
             option_, input_->name, size.width, size.height, main_size_.width, main_size_.height);
    }
    return as_mask(frame);
}

}  // namespace daub
