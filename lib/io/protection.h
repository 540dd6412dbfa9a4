#pragma once

#include <vector>

#include "io/side_clip.h"

namespace daub {

/// The areas and masks of `--protect`.
class Protection {
public:
    /// Adds its files and choices to `info`.
    Protection(SourceInfo& info, const SourceOptions& options);
    void add_to(SideInputs& side, std::int64_t number);
    /// Whether `auto` is among them.
    [[nodiscard]] bool has_hud() const { return has_hud_; }

private:
    std::vector<Rectangle> areas_;
    std::vector<SideClip> masks_;
    Size size_;
    bool has_hud_ = false;
    bool fills_;
};

/// `x,y,w,h`. Nothing if the text does not start like that; a usage error if it goes on wrongly.
std::optional<Rectangle> parse_rectangle(std::string_view text);

}  // namespace daub
