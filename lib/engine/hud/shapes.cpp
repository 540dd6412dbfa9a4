#include "engine/hud/shapes.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "core/side_inputs.h"
#include "engine/hud/box.h"

namespace daub::hud {
namespace {

constexpr int cell_side = 8;
/// The width of the band round an element from which the scene's colours are taken.
constexpr int band = 10;
constexpr int fewest_samples = 100;
/// Neighbours that differ by no more than this have no edge between them.
constexpr int smooth_step = 5;

/// The bounds of each group of masked pixels that lie as near to each other as the words of a line.
std::vector<Box> elements_of(const Bytes& mask, Size size) {
    const Size grid{(size.width + cell_side - 1) / cell_side, (size.height + cell_side - 1) / cell_side};
    std::vector<Box> cells(static_cast<std::size_t>(grid.width) * grid.height);
    for (int y = 0; y < size.height; ++y) {
        const std::uint8_t* row = &mask[static_cast<std::size_t>(y) * size.width];
        for (int left = 0; left < size.width; left += cell_side) {
            // Most cells are empty, which one word tells.
            std::uint64_t word = 1;
            static_assert(sizeof word == cell_side);
            if (left + cell_side <= size.width) std::memcpy(&word, row + left, sizeof word);
            Box& cell = cells[y / cell_side * grid.width + left / cell_side];
            for (int x = left; word != 0 && x < std::min(left + cell_side, size.width); ++x) {
                if (row[x] != 0) cell = cell.joined({x, y, x + 1, y + 1});
            }
        }
    }
    std::vector<Box> elements;
    std::vector<int> waiting;
    for (int seed = 0; seed < std::ssize(cells); ++seed) {
        if (cells[seed].width() == 0) continue;
        Box& element = elements.emplace_back(std::exchange(cells[seed], {}));
        for (waiting.assign(1, seed); !waiting.empty();) {
            const int x = waiting.back() % grid.width, y = waiting.back() / grid.width;
            waiting.pop_back();
            Box{x, y, x + 1, y + 1}.grown(3, 1, grid).each(grid, [&](int cell) {
                if (cells[cell].width() == 0) return;
                element = element.joined(std::exchange(cells[cell], {}));
                waiting.push_back(cell);
            });
        }
    }
    return elements;
}

/// How often each colour occurs. Hue has finer bins than brightness, since a surface's shading varies more.
class Census {
public:
    explicit Census(const Glance& frame) : frame_(frame), counts_(brightness_bins * plane) {}

    /// Counts for the eight bins that lie nearest.
    void add(int at) {
        const int first = bin_of(at, 0);
        for (const int offset : corners) {
            if (counts_[first + offset]++ == 0) used_.push_back(first + offset);
        }
        ++total_;
    }
    void clear() {
        for (const int bin : used_) counts_[bin] = 0;
        used_.clear();
        total_ = 0;
    }

    [[nodiscard]] int total() const { return total_; }
    /// Ends the counting.
    void close() { scale_ = (std::int64_t{1000} << scale_bits) / std::max(total_, 1); }
    [[nodiscard]] std::int64_t per_thousand(int at) const { return counts_[bin_of(at, 1)] * scale_ >> scale_bits; }
    [[nodiscard]] bool has(int at) const { return counts_[bin_of(at, 1)] > 0; }

private:
    static constexpr int scale_bits = 24;
    static constexpr int brightness_step = 12;
    static constexpr int hue_step = 5;
    static constexpr int brightness_bins = 255 / brightness_step + 2;
    static constexpr int row = 255 / hue_step + 2;
    static constexpr int plane = row * row;
    static constexpr std::array corners{0, 1, row, row + 1, plane, plane + 1, plane + row, plane + row + 1};

    /// With `halves` of 1, the nearest bin; with 0, the one below.
    [[nodiscard]] int bin_of(int at, int halves) const {
        constexpr int neutral = 128;
        int first = frame_.values[0][at], second = frame_.values[1][at], third = frame_.values[2][at];
        if (!frame_.has_luma) {
            const int brightness = (first + 2 * second + third) / 4;
            second = neutral + (first - brightness) / 2;
            third = neutral + (third - brightness) / 2;
            first = brightness;
        }
        const auto index = [&](int value, int step) { return (2 * value + halves * step) / (2 * step); };
        return index(first, brightness_step) * plane + index(second, hue_step) * row + index(third, hue_step);
    }

    const Glance& frame_;
    std::vector<int> counts_;
    std::vector<int> used_;
    int total_ = 0;
    std::int64_t scale_ = 0;
};

class Fitter {
public:
    Fitter(const Glance& frame, const Bytes& lasting, Bytes& mask)
        : frame_(frame),
          size_(frame.size),
          lasting_(lasting),
          mask_(mask),
          scene_(frame),
          own_(frame),
          marks_(mask.size()) {}

    void fit(const Box& element) {
        constexpr int furthest = 24;
        // A digit may have been missed beside the others, or a part of one above them.
        const int reach = std::min(element.height(), furthest);
        zone_ = element.grown(reach + 2, reach / 2 + 2, size_);
        scene_.clear();
        own_.clear();
        const Box outer = zone_.grown(band, band, size_);
        for (const Box& side : {Box{outer.left, outer.top, outer.right, zone_.top},
                                Box{outer.left, zone_.bottom, outer.right, outer.bottom},
                                Box{outer.left, zone_.top, zone_.left, zone_.bottom},
                                Box{zone_.right, zone_.top, outer.right, zone_.bottom}}) {
            side.each(size_, [&](int at) {
                if (mask_[at] == 0) scene_.add(at);
            });
        }
        if (scene_.total() < fewest_samples) return;
        element.each(size_, [&](int at) {
            if (mask_[at] == HudCoding::certain) own_.add(at);
        });
        scene_.close();
        own_.close();
        give_up_scene();
        // Anything else may be scenery that rests for a moment, and must not grow.
        if (element.lies_like_a_hud(size_)) spread(element);
    }

private:
    /// It may also be true at the end of a row, for the other end of the next.
    [[nodiscard]] bool touches_certain(int at) const {
        const auto is_certain = [&](int other) {
            return other >= 0 && other < std::ssize(mask_) && mask_[other] == HudCoding::certain;
        };
        return is_certain(at - 1) || is_certain(at + 1) || is_certain(at - size_.width) || is_certain(at + size_.width);
    }
    [[nodiscard]] bool is_usual(int at) const {
        constexpr int least_per_thousand = 25;
        return scene_.per_thousand(at) >= least_per_thousand;
    }
    [[nodiscard]] bool is_rare(int at) const {
        constexpr int most_per_thousand = 3;
        constexpr int times_as_usual = 10;
        return scene_.per_thousand(at) <= most_per_thousand + own_.per_thousand(at) / times_as_usual;
    }
    [[nodiscard]] bool is_smooth(int at, int other) const {
        return std::ranges::all_of(
            frame_.values, [&](const Bytes& plane) { return std::abs(plane[at] - plane[other]) <= smooth_step; });
    }

    /// Marks the seeds, and each pixel of the zone that `joins` a marked one. Returns them all.
    template <class IsSeed, class Joins>
    std::vector<int> flood(const IsSeed& is_seed, const Joins& joins) {
        std::vector<int> found;
        zone_.each(size_, [&](int at) {
            marks_[at] = is_seed(at) ? 1 : 0;
            if (marks_[at] != 0) found.push_back(at);
        });
        for (std::size_t next = 0; next < found.size(); ++next) {
            each_neighbour(found[next], [&](int other) {
                if (marks_[other] != 0 || !joins(found[next], other)) return;
                marks_[other] = 1;
                found.push_back(other);
            });
        }
        return found;
    }

    template <class Visit>
    void each_neighbour(int at, const Visit& visit) const {
        const int x = at % size_.width, y = at / size_.width;
        if (x > zone_.left) visit(at - 1);
        if (x + 1 < zone_.right) visit(at + 1);
        if (y > zone_.top) visit(at - size_.width);
        if (y + 1 < zone_.bottom) visit(at + size_.width);
    }

    void give_up_scene() {
        const auto is_scene = [&](int at) {
            return mask_[at] != HudCoding::certain && (mask_[at] != 0 || touches_certain(at)) && is_usual(at);
        };
        const auto joins = [&](int at, int other) {
            return mask_[other] != 0 && lasting_[other] != HudCoding::certain && is_smooth(at, other) &&
                   is_usual(other);
        };
        for (const int at : flood(is_scene, joins)) {
            if (mask_[at] == 0) continue;
            // Compression blends an element's outermost pixels with the scene, so they may have any colour.
            // A shrunk frame has those within its edge's own pixels.
            bool is_outermost = false;
            each_neighbour(at, [&](int other) {
                is_outermost = is_outermost || (marks_[other] == 0 && mask_[other] == HudCoding::certain);
            });
            if (!is_outermost || frame_.is_shrunk) mask_[at] = 0;
        }
    }

    void spread(const Box& element) {
        const auto is_lettering = [&](int at) {
            constexpr int least_per_thousand = 100;
            return at >= element.top * size_.width && at < element.bottom * size_.width &&
                   own_.per_thousand(at) >= least_per_thousand && !scene_.has(at);
        };
        const auto is_own = [&](int at) { return mask_[at] != 0 ? own_.has(at) && is_rare(at) : is_lettering(at); };
        const auto joins = [&](int at, int other) {
            return (own_.has(other) || is_smooth(at, other)) && is_rare(other);
        };
        for (const int at : flood(is_own, joins)) {
            bool is_inside = true;
            each_neighbour(at, [&](int other) { is_inside = is_inside && marks_[other] != 0; });
            mask_[at] = std::max(mask_[at], is_inside ? HudCoding::certain : HudCoding::doubtful);
        }
    }

    const Glance& frame_;
    Size size_;
    const Bytes& lasting_;
    Bytes& mask_;
    Census scene_;
    Census own_;
    Bytes marks_;
    Box zone_;
};

}  // namespace

void fit_shapes(const Glance& frame, const Bytes& lasting, Bytes& mask) {
    const std::vector<Box> elements = elements_of(mask, frame.size);
    if (elements.empty()) return;
    Fitter fitter(frame, lasting, mask);
    for (const Box& element : elements) fitter.fit(element);
}

}  // namespace daub::hud
