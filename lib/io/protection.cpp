#include "io/protection.h"

#include <array>
#include <charconv>

#include "core/limits.h"
#include "io/edit/black_bars.h"

namespace daub {

std::optional<Rectangle> parse_rectangle(std::string_view text) {
    if (text.find(',') == std::string_view::npos || text.find_first_not_of("0123456789,.- ") != std::string_view::npos)
        return std::nullopt;
    std::array<int, 4> numbers{};
    std::string_view rest = text;
    bool valid = true;
    for (int& number : numbers) {
        if (&number != numbers.data()) {
            valid = valid && rest.starts_with(',');
            rest.remove_prefix(std::min(rest.find_first_not_of(' ', 1), rest.size()));
        }
        const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
        valid = valid && error == std::errc{} && number >= -max_side && number <= max_side;
        rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
    }
    if (!valid || !rest.empty() || numbers[2] < 1 || numbers[3] < 1) {
        fail(Fault::usage, "--protect {}: write x,y,w,h in whole pixels from the top left, such as 0,980,1920,100",
             text);
    }
    return Rectangle{numbers[0], numbers[1], {numbers[2], numbers[3]}};
}

Protection::Protection(SourceInfo& info, const SourceOptions& options)
    : size_(info.size), fills_(options.fills_protected) {
    for (const std::string& text : options.protect) {
        // A mask of either name, from before these were words, is still that mask.
        const bool is_word = (text == "auto" || text == "bars") && resolve_input(text)->files.empty();
        if (is_word && text == "auto") {
            has_hud_ = true;
        } else if (is_word) {
            const std::vector<Rectangle> bars = around(inside_black_bars(info, options), size_);
            if (bars.empty()) options.notify(info.path + ": has no black bars for --protect bars");
            areas_.insert(areas_.end(), bars.begin(), bars.end());
            fills_ = true;
        } else if (const std::optional<Rectangle> area = parse_rectangle(text)) {
            const bool outside = area->x >= size_.width || area->y >= size_.height || area->x + area->size.width <= 0 ||
                                 area->y + area->size.height <= 0;
            if (outside)
                fail(Fault::usage, "--protect {}: this lies outside {}, which is {}x{}; give pixels of the input", text,
                     info.path, size_.width, size_.height);
            areas_.push_back(*area);
        } else {
            masks_.emplace_back(text, "--protect", info, options);
            info.side_files.push_back(text);
        }
    }
}

void Protection::add_to(SideInputs& side, std::int64_t number) {
    side.protected_areas = areas_;
    side.area_frame = size_;
    side.protects_hud = has_hud_;
    side.fills_protected = fills_;
    for (SideClip& mask : masks_) side.protected_masks.push_back(mask.read_mask(number));
}

}  // namespace daub
