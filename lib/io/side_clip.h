#pragma once

#include <map>
#include <optional>

#include "core/side_inputs.h"
#include "io/input.h"

namespace daub {

/// Whether any pixel is less than opaque.
bool has_transparency(const Picture& picture);
/// Nearly, since sides are rounded when they are scaled.
bool has_same_shape(Size mask, Size picture);
MaskPicture as_mask(const Frame& frame);

/// An image, a sequence or a video that runs beside the main input. One image serves every frame. Two sequences are
/// matched by file number, and anything else by position.
class SideClip {
public:
    /// `option` names it in errors.
    SideClip(std::shared_ptr<const Input> input, std::string option, const SourceInfo& main,
             const SourceOptions& options);
    SideClip(const std::string& path, std::string option, const SourceInfo& main, const SourceOptions& options)
        : SideClip(resolve_input(path), std::move(option), main, options) {}

    [[nodiscard]] bool is_video() const { return video_ != nullptr; }
    /// Whether it has something for a frame of the main input. A video is taken to run on.
    [[nodiscard]] bool has(std::int64_t number) const {
        return video_ ? number >= main_first_ : files_.empty() || files_.contains(number);
    }
    [[nodiscard]] const std::string& any_file() const { return files_.empty() ? input_->name : files_.begin()->second; }
    /// The file that goes with a frame of the main input. Not for a video.
    [[nodiscard]] const std::string& file_for(std::int64_t number) const;
    /// A video's frames are best asked for in order.
    Frame read(std::int64_t number);
    /// A mask may have another size than the input, but not another shape.
    MaskPicture read_mask(std::int64_t number);

private:
    void open_video_at(std::int64_t position);
    [[noreturn]] void refuse_missing(std::int64_t number) const;

    std::shared_ptr<const Input> input_;
    std::string option_;
    Size main_size_;
    std::int64_t main_first_ = 0;
    std::map<std::int64_t, std::string> files_;  ///< by the main input's numbers; empty for one image
    SourceOptions video_options_;
    std::unique_ptr<Source> video_;
    std::optional<Frame> current_;
    std::string current_file_;
};

}  // namespace daub
