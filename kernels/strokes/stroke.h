#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/random.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

inline constexpr int most_layers = 3;

/// State, so a change needs a migration of checkpoints.
struct Stroke {
    std::uint32_t id;  ///< counts up from 1; 0 in a free slot
    int layer;
    Float2 place;  ///< pixels
    Float2 along;  ///< half the quad's sides
    Float2 across;
    Float2 first_size;  ///< their lengths when it was laid
    Float2 velocity;    ///< pixels a frame
    Float3 anchor;      ///< in the world; in the sky, a direction
    Float3 normal;
    float depth;  ///< 1 if there is none
    Float3 color;
    float opacity;
    float hidden;  ///< seconds since it was last in sight
    int retiring;
    int riding;  ///< on something that moves
};

/// State. The strokes fill the first `count` slots.
struct Pool {
    int count;
    std::uint32_t last_id;
};

/// Strokes are laid on a staggered grid of cells that reaches beyond the frame, and find their neighbours through a
/// finer grid of claims. Distances between them are in spacings.
struct Layer {
    static constexpr float row_pitch = 0.866f;
    static constexpr float jitter = 0.105f;      ///< leaves new neighbours 0.7 apart
    static constexpr float too_close = 0.62f;    ///< one of two such strokes retires
    static constexpr float too_far = 0.745f;     ///< a place this far from every stroke gets one
    static constexpr float claim_side = 0.435f;  ///< two strokes in one claim are too close
    static constexpr float margin = 1.5f;

    Float2 half_size;  ///< of a stroke, in pixels
    float spacing;
    float least_detail;
    Float2 origin;
    int columns, rows, first_cell;
    int claim_columns, claim_rows, first_claim;

    DAUB_INLINE Float2 cell_place(int cell, std::uint32_t seed) const {
        const int row = (cell - first_cell) / columns, column = (cell - first_cell) % columns;
        const std::uint32_t bits = hash(seed, cell);
        const Float2 moved{uniform_byte(bits, 0) * 2 - 1, uniform_byte(bits, 1) * 2 - 1};
        return origin +
               (Float2{to_float(column) + 0.5f * to_float(row % 2) + 0.25f, (to_float(row) + 0.5f) * row_pitch} +
                moved * jitter) *
                   spacing;
    }

    DAUB_INLINE Float2 claim_place(Float2 place) const { return (place - origin) / (spacing * claim_side); }
    DAUB_INLINE bool holds(Float2 place) const {
        const Float2 at = claim_place(place);
        return at.x >= 0 && at.y >= 0 && at.x < to_float(claim_columns) && at.y < to_float(claim_rows);
    }
    DAUB_INLINE int claim(int x, int y) const { return first_claim + y * claim_columns + x; }
};

struct Layers {
    Layer layer[most_layers];
    int count;

    DAUB_INLINE const Layer& operator[](int index) const { return layer[clamp(index, 0, count - 1)]; }
    /// How far an outline steers the strokes round it.
    DAUB_INLINE float wake_reach() const { return 2.5f * layer[1].half_size.y; }
    DAUB_INLINE int of_cell(int cell) const {
        int index = count - 1;
        while (cell < layer[index].first_cell) --index;
        return index;
    }
};

/// What strokes take from the picture, each at a small size of its own.
struct Palette {
    Input colors[most_layers];
    Input detail;  ///< what the second and the third layer would add
    Input usual_detail;
    Float2 frame;

    DAUB_INLINE float read(const Input& texture, Float2 place, int channel) const {
        return texture.value_at(place * (Float2{to_float(texture.width), to_float(texture.height)} / frame), channel);
    }
    DAUB_INLINE Float3 color(int layer, Float2 place) const {
        const Input& texture = colors[clamp(layer, 0, most_layers - 1)];
        return {read(texture, place, 0), read(texture, place, 1), read(texture, place, 2)};
    }
    /// In a busy picture only what stands out counts, or the finest brush would paint all of it.
    DAUB_INLINE float detail_for(int layer, Float2 place) const {
        if (layer <= 0) return 1e9f;
        const int channel = min(layer - 1, 1);
        return read(detail, place, channel) / (1 + usual_detail.value(0, 0, channel) * (layer == 1 ? 10.f : 28.f));
    }
    DAUB_INLINE bool shows(Float2 place) const {
        return place.x >= 0 && place.y >= 0 && place.x < frame.x && place.y < frame.y;
    }
};

/// The G-buffer, of which any part may be missing.
struct Surfaces {
    Input depth;
    Input normal;
    Input motion;  ///< smaller than the frame only if there is no depth
    Lens lens;
    Float2 to_motion;  ///< from the frame's pixels to its own
    Float2 wander;     ///< of the candidates, in spacings

    DAUB_INLINE static int pixel(float coordinate) { return to_int(clamp(coordinate, 0.f, 32767.f)); }
    DAUB_INLINE float depth_at(Float2 place) const {
        return depth ? clamp(depth.value(pixel(place.x), pixel(place.y)), 1e-6f, sky_depth) : 1;
    }
    DAUB_INLINE Float2 motion_of(int x, int y) const {
        return {clamp(motion.value(x, y, 0), -1e4f, 1e4f), clamp(motion.value(x, y, 1), -1e4f, 1e4f)};
    }

    DAUB_INLINE Float2 motion_at(Float2 place) const {
        return motion_of(pixel(place.x * to_motion.x), pixel(place.y * to_motion.y));
    }

    /// Where a cell looks for a gap. Where the picture moves, it looks somewhere else in each frame, so that no gap is
    /// missed for long; where it is still, nothing may change.
    DAUB_INLINE Float2 candidate(const Layer& layer, int cell, std::uint32_t seed) const {
        const Float2 place = layer.cell_place(cell, seed);
        const Float2 moved = motion_at(place);
        return dot(moved, moved) > 0.01f ? place + wander * layer.spacing : place;
    }

    /// How much a small area grows in one frame, along each side.
    DAUB_INLINE float growth_at(Float2 place, float reach) const {
        const float across = motion_at(place - Float2{reach, 0}).x - motion_at(place + Float2{reach, 0}).x;
        const float down = motion_at(place - Float2{0, reach}).y - motion_at(place + Float2{0, reach}).y;
        return (across + down) / (4 * reach);
    }

    /// Ground that a passing thing has just uncovered would take its strokes from that thing's outline, and keep them
    /// when it has gone. This is the way from there to ground that lies clear of it, or 0 if nothing is drawing away.
    DAUB_INLINE Float2 out_of_wake(Float2 place, float reach) const {
        constexpr int directions = 8;
        constexpr float least_parting = 0.04f;  // of the reach, in one frame
        const Float2 here = motion_at(place);
        Float2 sum{0, 0};
        for (int i = 0; i < 2 * directions; ++i) {
            const Float2 way{cos_turns(to_float(i) / directions), sin_turns(to_float(i) / directions)};
            const Float2 step = way * (i < directions ? reach : reach / 2);
            // What both sides do alike is a zoom or a slope.
            const float parting =
                dot(here - motion_at(place + step), way) - abs(dot(motion_at(place - step) - here, way));
            if (parting > least_parting * reach) sum = sum - way;
        }
        return normalize(sum) * (length(sum) > 0.5f ? 2 * reach : 0);
    }

    /// Ties a stroke to what its place shows at `z`.
    DAUB_INLINE void anchor(Stroke& stroke, float z) const {
        const Float3 ray = lens.to_world * lens.ray(stroke.place);
        stroke.depth = z;
        stroke.anchor = z < sky_depth ? ray * z + lens.position : ray;
        stroke.normal = normalize(ray) * -1.f;
        if (!normal || z >= sky_depth || abs(depth_at(stroke.place) - z) > 0.05f * z) return;
        const int x = pixel(stroke.place.x), y = pixel(stroke.place.y);
        const Float3 found = normalize(Float3{normal.value(x, y, 0), normal.value(x, y, 1), normal.value(x, y, 2)});
        if (abs(dot(found, stroke.normal)) > 0.04f) stroke.normal = found;
    }
};

}  // namespace daub::kernels::inline DAUB_ISA
