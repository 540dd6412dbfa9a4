#include "tools/compare/ignored.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "io/input.h"
#include "io/protection.h"
#include "io/side_clip.h"
#include "tools/compare/perception.h"

namespace daub {
namespace {

/// How far a mask's shape may be from the picture's, as for `--protect`.
constexpr double most_stretch = 0.02;
constexpr int alpha_plane = 3;

/// Returns whether it covers any pixel.
bool cover(PlacedAreas& placed, const Rectangle& box) {
    const int left = std::max(box.x, 0);
    const int right = std::min(box.x + box.size.width, placed.size.width);
    const int top = std::max(box.y, 0);
    const int bottom = std::min(box.y + box.size.height, placed.size.height);
    for (int y = top; y < bottom && left < right; ++y)
        std::fill_n(&placed.uses[std::size_t{1} * y * placed.size.width + left], right - left, PixelUse::in_area);
    return top < bottom && left < right;
}

/// `mask` is 8-bit RGB or RGBA. Any bright colour counts, so that a mask may be painted in red.
bool cover(PlacedAreas& placed, const Picture& mask) {
    const bool by_alpha = has_transparency(mask);
    const auto nearest = [](int at, int from, int to) { return static_cast<int>((at + 0.5) * to / from); };
    bool covers = false;
    for (int y = 0; y < placed.size.height; ++y) {
        const int row = nearest(y, placed.size.height, mask.size.height);
        for (int x = 0; x < placed.size.width; ++x) {
            const int column = nearest(x, placed.size.width, mask.size.width);
            const auto at = [&](int plane) { return mask.row<const std::uint8_t>(plane, row)[column]; };
            if ((by_alpha ? at(alpha_plane) : std::max({at(0), at(1), at(2)})) <= UINT8_MAX / 2) continue;
            placed.uses[std::size_t{1} * y * placed.size.width + x] = PixelUse::in_area;
            covers = true;
        }
    }
    return covers;
}

}  // namespace

IgnoredArea IgnoredArea::parse(const std::string& text, const std::string& folder) {
    constexpr const char* advice = "write X,Y,W,H in whole pixels from the top left, or name a mask image";
    try {
        if (const auto box = parse_rectangle(text)) return {.text = text, .box = *box};
    } catch (const Error&) {
        fail(Fault::usage, "'{}' is no rectangle; {}", text, advice);
    }
    const auto input = resolve_input((std::filesystem::path(folder) / text).string());
    if (input->files.empty()) fail(Fault::usage, "{}: there is no such file; {}", input->name, advice);
    input->check();
    if (input->kind != InputKind::image) fail(Fault::usage, "{}: is not a single image; {}", input->name, advice);
    return {.text = text, .mask = read_image(input->path)};
}

PlacedAreas place_areas(const std::vector<IgnoredArea>& areas, Size size, Perception& perception) {
    PlacedAreas placed{.size = size, .uses = PixelUses(std::size_t{1} * size.width * size.height)};
    for (const IgnoredArea& area : areas) {
        if (!area.mask) {
            if (!cover(placed, area.box)) placed.outside.push_back(area.text);
            continue;
        }
        const Picture mask = perception.show(*area.mask, {.alpha = area.mask->picture.format.alpha});
        if (std::abs(1.0 * mask.size.width * size.height / mask.size.height / size.width - 1) > most_stretch) {
            placed.failure =
                fmt::format("--ignore: the mask {} is {}x{}, which is not the shape of {}x{}; crop or pad it",
                            area.text, mask.size.width, mask.size.height, size.width, size.height);
            return placed;
        }
        if (!cover(placed, mask)) placed.outside.push_back(area.text);
    }
    // An inverted or opaque mask would otherwise pass every test.
    if (std::ranges::count(placed.uses, PixelUse::counted) == 0)
        placed.failure = "--ignore leaves no pixel to compare; a mask is white only where it ignores";
    return placed;
}

Picture draw_ignored(const PixelUses& uses, Size size) {
    using Color = std::array<std::uint8_t, 4>;
    constexpr Color stripe{70, 160, 255, 200};
    constexpr Color gap{70, 160, 255, 70};
    constexpr Color amber{255, 190, 0, 220};
    constexpr int stripe_period = 8;
    constexpr int stripe_width = 2;
    Picture picture = make_picture({.alpha = true}, size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const PixelUse use = uses[std::size_t{1} * y * size.width + x];
            Color color = use == PixelUse::antialiased ? amber : Color{};
            if (use == PixelUse::in_area) color = (x + y) % stripe_period < stripe_width ? stripe : gap;
            for (int plane = 0; plane <= alpha_plane; ++plane) picture.row<std::uint8_t>(plane, y)[x] = color[plane];
        }
    }
    return picture;
}

}  // namespace daub
