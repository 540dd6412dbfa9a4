#include "engine/hud/lettering.h"

#include <algorithm>
#include <cstdlib>

#include "core/side_inputs.h"

namespace daub::hud {
namespace {

constexpr int ink_slack = 18;

std::uint8_t distance(std::uint8_t a, std::uint8_t b) { return std::max(a, b) - std::min(a, b); }

/// 1 for each pixel of a row that has the ink's colour and is not yet known to be the HUD's.
void find_ink(const Color& ink, const Glance& frame, const Bytes& mask, int start, int count,
              std::uint8_t* __restrict found) {
    const std::uint8_t* first = &frame.values[0][start];
    const std::uint8_t* second = &frame.values[1][start];
    const std::uint8_t* third = &frame.values[2][start];
    const std::uint8_t* known = &mask[start];
    for (int x = 0; x < count; ++x) {
        const std::uint8_t apart =
            std::max(std::max(distance(first[x], ink[0]), distance(second[x], ink[1])), distance(third[x], ink[2]));
        found[x] = (apart <= ink_slack ? 1 : 0) & (known[x] != HudCoding::certain ? 1 : 0);
    }
}

}  // namespace

bool Lettering::covers(const Lettering& other) const {
    constexpr int slack = 3;
    const auto is_alike = [](std::uint8_t a, std::uint8_t b) { return distance(a, b) <= ink_slack / 2; };
    return std::ranges::equal(ink, other.ink, is_alike) && box.left <= other.box.left + slack &&
           box.top <= other.box.top + slack && box.right >= other.box.right - slack &&
           box.bottom >= other.box.bottom - slack;
}

std::optional<Lettering> lettering_of(const Stillness& stillness, const Outline& outline, const Bytes& mask) {
    constexpr int tallest_percent = 12;
    constexpr int fewest_pixels = 30;
    if (100 * outline.box.height() > tallest_percent * stillness.size.height) return std::nullopt;
    // Each is packed into a number, with its first channel highest.
    std::vector<int> colors;
    for (const int at : outline.pixels) {
        if (mask[at] == HudCoding::certain && stillness.is(at, Stillness::solid))
            colors.push_back(stillness.middles[0][at] << 16 | stillness.middles[1][at] << 8 | stillness.middles[2][at]);
    }
    if (colors.size() < fewest_pixels) return std::nullopt;
    // Lettering is the bright side of its edges. The very brightest pixels are the ringing of compression.
    const auto typical = colors.begin() + std::ssize(colors) / 6;
    std::ranges::nth_element(colors, typical, std::greater());
    const auto byte = [&](int shift) { return static_cast<std::uint8_t>(*typical >> shift); };
    return Lettering{outline.box.grown(outline.box.height(), 1, stillness.size), {byte(16), byte(8), byte(0)}};
}

void add_ink(const Lettering& lettering, const Glance& frame, Bytes& mask) {
    constexpr int margin = 4;
    constexpr int most_percent_outside = 1;
    const Box& box = lettering.box;
    const Box wider = box.grown(margin, margin, frame.size);
    Bytes inked(static_cast<std::size_t>(wider.width()) * wider.height());
    const auto row = [&](int y) { return inked.data() + static_cast<std::ptrdiff_t>(y - wider.top) * wider.width(); };
    for (int y = wider.top; y < wider.bottom; ++y)
        find_ink(lettering.ink, frame, mask, y * frame.size.width + wider.left, wider.width(), row(y));
    std::int64_t inside = 0;
    for (int y = box.top; y < box.bottom; ++y)
        inside += std::count(row(y) + box.left - wider.left, row(y) + box.right - wider.left, 1);
    // The scene has that colour too if it runs on beyond the line.
    const std::int64_t outside = std::ranges::count(inked, 1) - inside;
    if (inside == 0 || 100 * outside > most_percent_outside * (std::ssize(inked) - 1LL * box.width() * box.height()))
        return;
    for (int y = box.top; y < box.bottom; ++y) {
        for (int x = box.left; x < box.right; ++x) {
            if (row(y)[x - wider.left] != 0) mask[y * frame.size.width + x] = HudCoding::certain;
        }
    }
}

}  // namespace daub::hud
