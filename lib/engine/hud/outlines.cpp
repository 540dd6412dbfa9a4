#include "engine/hud/outlines.h"

#include <algorithm>

namespace daub::hud {
namespace {

constexpr int cell_side = 8;
/// A cell with fewer edge or moving pixels than this has only noise.
constexpr int fewest_in_a_cell = 4;

/// The sums of the products of the slopes across and down, whose two eigenvalues say whether edges run in two ways.
struct Slopes {
    std::int64_t xx = 0;
    std::int64_t xy = 0;
    std::int64_t yy = 0;

    void add(const Slopes& other) { *this = {xx + other.xx, xy + other.xy, yy + other.yy}; }
    /// True if the smaller eigenvalue is at least a fifth of the larger.
    [[nodiscard]] bool has_corner() const {
        return xx + yy > 0 && 36 * (xx * yy - xy * xy) >= 5 * (xx + yy) * (xx + yy);
    }
};

struct Cell {
    int edges = 0;
    int solids = 0;
    int strength = 0;  ///< summed over the edges
    int moving = 0;
    Slopes slopes;
    bool is_taken = false;

    [[nodiscard]] bool is_still() const { return edges >= fewest_in_a_cell; }
    [[nodiscard]] bool is_moving() const { return moving >= fewest_in_a_cell && !is_still(); }
};

class Grid {
public:
    explicit Grid(const Stillness& stillness)
        : size{(stillness.size.width + cell_side - 1) / cell_side, (stillness.size.height + cell_side - 1) / cell_side},
          cells(static_cast<std::size_t>(size.width) * size.height) {
        const auto [width, height] = stillness.size;
        for (int y = 1; y < height - 1; ++y) {
            for (int x = 1; x < width - 1; ++x) {
                const int at = y * width + x;
                if ((stillness.kinds[at] & ~Stillness::calm) == 0) continue;
                Cell& cell = (*this)(x / cell_side, y / cell_side);
                cell.moving += stillness.is(at, Stillness::moving) ? 1 : 0;
                if (!stillness.is(at, Stillness::edge)) continue;
                ++cell.edges;
                cell.strength += stillness.strengths[at];
                cell.solids += stillness.is(at, Stillness::solid) ? 1 : 0;
                for (const Bytes& plane : stillness.middles) cell.slopes.add(slopes_at(&plane[at], width));
            }
        }
    }

    Cell& operator()(int x, int y) { return cells[y * size.width + x]; }

    /// Calls `visit` with the place of each cell within `reach` of one.
    template <class Visit>
    void around(int x, int y, int reach, const Visit& visit) const {
        const Box box = Box{x, y, x + 1, y + 1}.grown(reach, reach, size);
        for (int row = box.top; row < box.bottom; ++row) {
            for (int column = box.left; column < box.right; ++column) visit(column, row);
        }
    }

    Size size;
    std::vector<Cell> cells;

private:
    /// Scharr's weights, with which the steps of a slanted line do not look like corners.
    static Slopes slopes_at(const std::uint8_t* sample, int width) {
        const auto slope = [&](int along, int aside) {
            const auto step = [&](int offset) { return sample[offset + along] - sample[offset - along]; };
            return std::int64_t{(3 * (step(-aside) + step(aside)) + 10 * step(0)) / 16};
        };
        const std::int64_t across = slope(1, width);
        const std::int64_t down = slope(width, 1);
        return {across * across, across * down, down * down};
    }
};

struct Census {
    std::int64_t still = 0;
    std::int64_t moving = 0;
    std::int64_t all = 0;

    void add(const Cell& cell) {
        *this = {still + (cell.is_still() ? 1 : 0), moving + (cell.is_moving() ? 1 : 0), all + 1};
    }
};

bool is_telling(const Census& frame, int least_moving_percent) {
    constexpr int most_still_percent = 22;
    return 100 * frame.still <= most_still_percent * frame.all &&
           100 * frame.moving >= least_moving_percent * frame.still && 100 * frame.moving >= frame.all;
}

using Places = std::vector<std::pair<int, int>>;

Places take_connected(Grid& grid, int x, int y) {
    Places places{{x, y}};
    grid(x, y).is_taken = true;
    for (std::size_t next = 0; next < places.size(); ++next) {
        grid.around(places[next].first, places[next].second, 1, [&](int column, int row) {
            Cell& cell = grid(column, row);
            if (!cell.is_still() || cell.is_taken) return;
            cell.is_taken = true;
            places.emplace_back(column, row);
        });
    }
    return places;
}

Box bounds_of(const Places& places) {
    Box box;
    for (const auto& [x, y] : places) box = box.joined({x, y, x + 1, y + 1});
    return box;
}

/// An edge of the scene stands still when it lies along the motion, but a corner or a curve never does. So an element
/// needs one. A line that runs on from it across half the frame is a horizon, and is left out.
void keep_to_corners(Grid& grid, Places& places) {
    Places corners = places;
    std::erase_if(corners, [&](const auto& place) {
        Slopes wider;
        grid.around(place.first, place.second, 1, [&](int x, int y) { wider.add(grid(x, y).slopes); });
        const Cell& cell = grid(place.first, place.second);
        return cell.edges < 2 * fewest_in_a_cell || !(cell.slopes.has_corner() || wider.has_corner());
    });
    const Box all = bounds_of(places);
    const Box box = corners.empty() ? Box{} : bounds_of(corners).grown(1, 1, grid.size);
    const bool runs_on = corners.empty() || 2 * (all.width() - box.width()) > grid.size.width ||
                         2 * (all.height() - box.height()) > grid.size.height;
    std::erase_if(places, [&](const auto& place) {
        const auto [x, y] = place;
        const bool is_inside = x >= box.left && x < box.right && y >= box.top && y < box.bottom;
        return !is_inside && runs_on;
    });
}

/// When the camera moves, most of the frame's detail does.
bool is_over_motion(Grid& grid, const Places& places, const Census& frame) {
    constexpr int reach = 3;
    constexpr int least_moving_percent = 20;
    Census near;
    const Box box = bounds_of(places).grown(reach, reach, grid.size);
    for (int y = box.top; y < box.bottom; ++y) {
        for (int x = box.left; x < box.right; ++x) near.add(grid(x, y));
    }
    return frame.moving >= 2 * frame.still && 100 * near.moving >= least_moving_percent * (near.all - near.still);
}

/// A HUD is drawn to be read, so the less else speaks for an element, the crisper it has to be.
bool stands_out(Grid& grid, const Places& places, bool is_over_motion, bool is_long_span) {
    constexpr int fewest_edges = 40;
    constexpr int most_tangled_percent = 65;
    Cell sum;
    int tangled = 0;
    for (const auto& [x, y] : places) {
        sum.edges += grid(x, y).edges;
        tangled += grid(x, y).slopes.has_corner() ? grid(x, y).edges : 0;
        sum.solids += grid(x, y).solids;
        sum.strength += grid(x, y).strength;
    }
    if (sum.edges < fewest_edges) return false;
    const auto is_crisp = [&](int least_solid_percent, int least_strength) {
        return 100 * sum.solids >= least_solid_percent * sum.edges && sum.strength >= least_strength * sum.edges;
    };
    // A renderer's noise and dither stand still too, but run every way at once. So does small text, which is crisp.
    if (100 * tangled > most_tangled_percent * sum.edges)
        return is_crisp(45, 20) || is_crisp(is_over_motion ? 0 : 25, 23);
    const bool is_placed = bounds_of(places).lies_like_a_hud(grid.size);
    if (!is_over_motion) return is_crisp(25, 17) || (is_placed && is_crisp(30, 13));
    return is_long_span || is_placed || is_crisp(45, 17) || is_crisp(0, 22);
}

Outline outline_of(const Stillness& stillness, const Places& places) {
    const Size size = stillness.size;
    Outline outline;
    for (const auto& [column, row] : places) {
        // The fringe of an outline may lie in a cell that has too little of it to count.
        const Box box =
            Box{column * cell_side, row * cell_side, (column + 1) * cell_side, (row + 1) * cell_side}.grown(2, 2, size);
        for (int y = box.top; y < box.bottom; ++y) {
            for (int x = box.left; x < box.right; ++x) {
                if (!stillness.is(y * size.width + x, Stillness::edge)) continue;
                outline.pixels.push_back(y * size.width + x);
                outline.box = outline.box.joined({x, y, x + 1, y + 1});
            }
        }
    }
    return outline;
}

}  // namespace

Outlines find_outlines(const Stillness& stillness, const Demands& span) {
    Grid grid(stillness);
    Census frame;
    for (const Cell& cell : grid.cells) frame.add(cell);
    Outlines outlines{.is_telling = is_telling(frame, span.least_moving_percent)};
    if (!outlines.is_telling) return outlines;
    for (int y = 0; y < grid.size.height; ++y) {
        for (int x = 0; x < grid.size.width; ++x) {
            if (!grid(x, y).is_still() || grid(x, y).is_taken) continue;
            Places places = take_connected(grid, x, y);
            keep_to_corners(grid, places);
            if (places.empty()) continue;
            const bool over_motion = is_over_motion(grid, places, frame);
            if (!stands_out(grid, places, over_motion, span.is_long)) continue;
            outlines.found.push_back(outline_of(stillness, places));
            outlines.found.back().is_over_motion = over_motion;
        }
    }
    return outlines;
}

}  // namespace daub::hud
