#include "engine/hud/bodies.h"

#include <algorithm>
#include <cstdlib>

namespace daub::hud {
namespace {

/// Neighbours that differ by no more than this are one flat or shaded patch.
constexpr int shading_step = 4;
/// What lies this far outside an outline is scene.
constexpr int margin = 3;

/// A box of the frame with a border of one pixel, so that every pixel in it has four neighbours.
class Canvas {
public:
    Canvas(const Stillness& stillness, const Outline& outline)
        : stillness_(stillness),
          box_(outline.box.grown(margin, margin, stillness.size)),
          pitch_(box_.width() + 2),
          steps_{-1, 1, -pitch_, pitch_},
          sources_(static_cast<std::size_t>(pitch_) * (box_.height() + 2), open),
          marks_(sources_.size()) {
        const Size size = stillness.size;
        for (int y = box_.top - 1; y <= box_.bottom; ++y) {
            for (int x = box_.left - 1; x <= box_.right; ++x) {
                const bool is_inside = x >= box_.left && x < box_.right && y >= box_.top && y < box_.bottom;
                if (is_inside) sources_[place(x, y)] = y * size.width + x;
                if (x < 0 || y < 0 || x >= size.width || y >= size.height) sources_[place(x, y)] = closed;
            }
        }
        for (const int at : outline.pixels) marks_[place(at % size.width, at / size.width)] = 1;
        codes_.resize(marks_.size());
        std::ranges::transform(marks_, codes_.begin(), [](int mark) { return mark != 0 ? HudCoding::doubtful : 0; });
    }

    /// A flat sky is calm too, and touches the outlines that lie over it. It is told by reaching beyond them.
    void fill_calm_patches() {
        const auto is_calm = [&](int at) { return sources_[at] >= 0 && stillness_.is(sources_[at], Stillness::calm); };
        const auto joins = [&](int at, int other) {
            return std::ranges::all_of(stillness_.middles, [&](const Bytes& plane) {
                return std::abs(plane[sources_[at]] - plane[sources_[other]]) <= shading_step;
            });
        };
        each_patch(is_calm, joins, [&](const std::vector<int>& patch, bool is_open) {
            int outlined = 0;
            int border = 0;
            int border_held = 0;
            for (const int at : patch) {
                outlined += marks_[at];
                for (const int step : steps_) {
                    if (sources_[at + step] < 0 || (is_calm(at + step) && joins(at, at + step))) continue;
                    ++border;
                    border_held += marks_[at] | marks_[at + step] | (is_lively(at + step) ? 1 : 0);
                }
            }
            const bool is_stroke = 10 * outlined >= (is_open ? 8 : 5) * std::ssize(patch);
            if (!is_stroke && (is_open || 10 * border_held < 6 * border)) return;
            for (const int at : patch) codes_[at] = HudCoding::certain;
        });
    }

    /// If the element is mostly opaque, its outline is what lies round that. Other edges are the scene's, which stand
    /// still by chance or because they run along the motion.
    void drop_strays() {
        constexpr int fewest_of_nine = 6;
        if (2 * std::ranges::count(codes_, HudCoding::certain) < std::ranges::count(codes_, HudCoding::doubtful))
            return;
        Bytes kept(codes_.size());
        const auto each_near = [&](int at, int reach, const auto& visit) {
            const Box box = Box{at % pitch_, at / pitch_, at % pitch_ + 1, at / pitch_ + 1}.grown(
                reach, reach, {pitch_, box_.height() + 2});
            for (int y = box.top; y < box.bottom; ++y) {
                for (int x = box.left; x < box.right; ++x) visit(y * pitch_ + x);
            }
        };
        for (int at = 0; at < std::ssize(codes_); ++at) {
            if (codes_[at] != HudCoding::certain) continue;
            int count = 0;
            each_near(at, 1, [&](int other) { count += codes_[other] == HudCoding::certain ? 1 : 0; });
            if (count >= fewest_of_nine) each_near(at, 2, [&](int other) { kept[other] = codes_[other]; });
        }
        // Thin lettering has no such core.
        const auto sure = [](const Bytes& codes) { return std::ranges::count(codes, HudCoding::certain); };
        if (4 * sure(kept) >= 3 * sure(codes_)) codes_ = kept;
    }

    /// What an element encloses may be its changing digits, the scene seen through it, or the hole in a letter.
    void doubt_holes() {
        each_patch([&](int at) { return sources_[at] >= 0 && codes_[at] == 0; }, [](int, int) { return true; },
                   [&](const std::vector<int>& hole, bool is_open) {
                       if (is_open) return;
                       for (const int at : hole) codes_[at] = HudCoding::doubtful;
                   });
    }

    /// A stroke that lets the scene through is not calm, and its outline has gaps. It lies between two sides of that.
    void doubt_gaps() {
        constexpr int widest = 14;
        const Bytes before = codes_;
        for (int at = 0; at < std::ssize(before); ++at) {
            for (const int step : {1, pitch_}) {
                if (before[at] == 0 || before[at + step] != 0) continue;
                int end = at + step;
                while (end - at <= widest * step && sources_[end] >= 0 && before[end] == 0) end += step;
                for (int gap = at + step; before[end] != 0 && gap < end; gap += step) codes_[gap] = HudCoding::doubtful;
            }
        }
    }

    [[nodiscard]] std::int64_t area() const { return std::ssize(codes_) - std::ranges::count(codes_, 0); }

    void add_to(Bytes& mask) const {
        for (std::size_t at = 0; at < codes_.size(); ++at) {
            if (codes_[at] != 0) mask[sources_[at]] = std::max(mask[sources_[at]], codes_[at]);
        }
    }

private:
    // In place of a pixel of the frame: more scene, or the frame's own edge.
    static constexpr int open = -1;
    static constexpr int closed = -2;

    [[nodiscard]] int place(int x, int y) const { return (y - box_.top + 1) * pitch_ + x - box_.left + 1; }

    [[nodiscard]] bool is_lively(int at) const {
        constexpr int lively_range = 16;
        return stillness_.ranges[sources_[at]] >= lively_range;
    }

    /// Calls `take` with each connected set of members, and with whether that reaches the scene round the box.
    template <class IsMember, class Joins, class Take>
    void each_patch(const IsMember& is_member, const Joins& joins, const Take& take) {
        Bytes seen(sources_.size());
        std::vector<int> patch;
        for (int seed = 0; seed < std::ssize(seen); ++seed) {
            if (seen[seed] != 0 || !is_member(seed)) continue;
            seen[seed] = 1;
            patch.assign(1, seed);
            bool is_open = false;
            for (std::size_t next = 0; next < patch.size(); ++next) {
                const int at = patch[next];
                for (const int step : steps_) {
                    is_open = is_open || sources_[at + step] == open;
                    if (seen[at + step] != 0 || !is_member(at + step) || !joins(at, at + step)) continue;
                    seen[at + step] = 1;
                    patch.push_back(at + step);
                }
            }
            take(patch, is_open);
        }
    }

    const Stillness& stillness_;
    Box box_;
    int pitch_;
    std::array<int, 4> steps_;
    std::vector<int> sources_;  ///< each pixel's place in the frame
    Bytes marks_;               ///< 1 on the outline
    Bytes codes_;
};

}  // namespace

bool add_body(const Stillness& stillness, const Outline& outline, Bytes& mask) {
    // Text, bars and icons are low and fill their boxes, where a building's lines or a resting figure do not.
    constexpr int tallest_percent = 14;
    constexpr int least_filled_percent = 45;
    const Box& box = outline.box;
    if (!outline.is_over_motion && 100 * box.height() > tallest_percent * stillness.size.height) return false;
    Canvas canvas(stillness, outline);
    canvas.fill_calm_patches();
    canvas.drop_strays();
    canvas.doubt_holes();
    if (!outline.is_over_motion && 100 * canvas.area() < 1LL * least_filled_percent * box.width() * box.height())
        return false;
    if (outline.is_over_motion) canvas.doubt_gaps();
    canvas.add_to(mask);
    return true;
}

}  // namespace daub::hud
