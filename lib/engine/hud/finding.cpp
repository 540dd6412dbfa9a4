#include "engine/hud/finding.h"

#include <algorithm>
#include <cstdlib>

#include "engine/hud/bodies.h"

namespace daub::hud {
namespace {

constexpr int tile_side = 16;
/// How far a colour may lie from what a span showed, since each frame is compressed anew.
constexpr int color_slack = 12;

int tiles_along(int length) { return (length + tile_side - 1) / tile_side; }

struct Votes {
    int found = 0;
    int cast = 0;

    void add(const Votes& other) { *this = {found + other.found, cast + other.cast}; }
    [[nodiscard]] bool reach(int percent) const { return 100 * found >= percent * cast; }
};

int count_in(const Bytes& mask, Size size, const Box& box, std::uint8_t code) {
    int count = 0;
    box.each(size, [&](int at) { count += mask[at] == code ? 1 : 0; });
    return count;
}

/// If the element in the box is opaque, leaves of it the certain pixels that are more than specks.
void keep_sure_part(Bytes& mask, Size size, const Box& box) {
    constexpr int fewest_of_nine = 4;
    if (2 * count_in(mask, size, box, HudCoding::certain) < count_in(mask, size, box, HudCoding::doubtful)) return;
    std::vector<int> unsure;
    for (int y = box.top; y < box.bottom; ++y) {
        for (int x = box.left; x < box.right; ++x) {
            const int at = y * size.width + x;
            if (mask[at] == 0) continue;
            const Box near = Box{x, y, x + 1, y + 1}.grown(1, 1, size);
            if (mask[at] != HudCoding::certain || count_in(mask, size, near, HudCoding::certain) < fewest_of_nine)
                unsure.push_back(at);
        }
    }
    for (const int at : unsure) mask[at] = 0;
}

}  // namespace

Finding::Finding(const Envelope& envelope, const Demands& span) : size_(envelope.low.size), is_brief_(span.is_brief) {
    const Stillness stillness(envelope);
    const Outlines outlines = find_outlines(stillness, span);
    is_telling_ = outlines.is_telling;
    if (outlines.found.empty()) return;
    Bytes mask(stillness.kinds.size());
    for (const Outline& outline : outlines.found) {
        if (!add_body(stillness, outline, mask)) continue;
        if (is_brief_) keep_sure_part(mask, size_, outline.box);
        if (const auto lettering = lettering_of(stillness, outline, mask)) letterings_.push_back(*lettering);
    }
    keep_tiles(envelope, stillness, mask);
}

void Finding::keep_tiles(const Envelope& envelope, const Stillness& stillness, const Bytes& mask) {
    const int across = tiles_along(size_.width);
    std::vector<Tile> tiles(static_cast<std::size_t>(across) * tiles_along(size_.height));
    for (int at = 0; at < std::ssize(mask); ++at) {
        if (mask[at] == 0) continue;
        const int x = at % size_.width / tile_side;
        const int y = at / size_.width / tile_side;
        Tile& tile = tiles[y * across + x];
        tile.x = x;
        tile.y = y;
        Pixel& pixel = tile.pixels.emplace_back(Pixel{.at = at, .code = mask[at]});
        Probe probe{.at = at};
        for (int channel = 0; channel < channels; ++channel) {
            pixel.low[channel] = static_cast<std::uint8_t>(std::max(envelope.low.values[channel][at] - color_slack, 0));
            pixel.high[channel] =
                static_cast<std::uint8_t>(std::min(envelope.high.values[channel][at] + color_slack, 255));
            for (const int detail :
                 {envelope.low.details[channel][at] - no_detail, envelope.high.details[channel][at] - no_detail}) {
                if (std::abs(detail) == stillness.strengths[at])
                    probe = {at, static_cast<std::int16_t>(channel), static_cast<std::int16_t>(detail)};
            }
        }
        if (stillness.is(at, Stillness::edge)) tile.probes.push_back(probe);
    }
    std::erase_if(tiles, [](const Tile& tile) { return tile.pixels.empty(); });
    tiles_.assign(std::make_move_iterator(tiles.begin()), std::make_move_iterator(tiles.end()));
}

void Finding::recognise(const Glance& frame, Bytes& mask) const {
    constexpr int fewest_votes = 8;
    constexpr int percent_of_own = 40;
    constexpr int percent_around = 60;
    if (tiles_.empty()) return;
    const Size grid{tiles_along(size_.width), tiles_along(size_.height)};
    std::vector<Votes> votes(static_cast<std::size_t>(grid.width) * grid.height);
    for (const Tile& tile : tiles_) {
        Votes& own = votes[tile.y * grid.width + tile.x];
        own.cast = static_cast<int>(tile.probes.size());
        for (const Probe& probe : tile.probes) {
            const int detail = frame.details[probe.channel][probe.at] - no_detail;
            own.found += 2 * detail * probe.detail >= probe.detail * probe.detail ? 1 : 0;
        }
    }
    for (const Tile& tile : tiles_) {
        // The middle of a panel has to ask further away.
        Votes around;
        for (int reach = 1; around.cast < fewest_votes && reach < grid.width + grid.height; reach *= 2) {
            around = {};
            const Box box = Box{tile.x, tile.y, tile.x + 1, tile.y + 1}.grown(reach, reach, grid);
            for (int y = box.top; y < box.bottom; ++y) {
                for (int x = box.left; x < box.right; ++x) around.add(votes[y * grid.width + x]);
            }
        }
        const Votes& own = votes[tile.y * grid.width + tile.x];
        if (!around.reach(percent_around) || (own.cast >= fewest_votes && !own.reach(percent_of_own))) continue;
        for (const Pixel& pixel : tile.pixels) {
            if (mask[pixel.at] >= pixel.code) continue;
            bool is_same = true;
            for (int channel = 0; channel < channels; ++channel) {
                const std::uint8_t value = frame.values[channel][pixel.at];
                is_same = is_same && value >= pixel.low[channel] && value <= pixel.high[channel];
            }
            if (!is_same && is_brief_ && pixel.code == HudCoding::certain) continue;
            mask[pixel.at] = is_same ? pixel.code : HudCoding::doubtful;
        }
    }
}

}  // namespace daub::hud
