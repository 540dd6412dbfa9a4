#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/dialect/homography.h"

namespace daub::kernels::inline DAUB_ISA {

// Characters, and the points on them that trail wisps, found from the outline of a small mask.

inline constexpr int most_bodies = 4;
inline constexpr int most_key_points = 16;

struct ColumnSpan {
    float mass;
    float moment;  ///< of the rows
    int top;
    int bottom;
};

struct SpanColumns {
    Input mask;
    Array<ColumnSpan> spans;

    DAUB_INLINE void operator()(int x) const {
        ColumnSpan span{};
        for (int y = 0; y < mask.height; ++y) {
            const float cover = mask.value(x, y);
            if (!(cover > 0.25f)) continue;
            if (span.mass == 0) span.top = y;
            span = {span.mass + min(cover, 1.f), span.moment + min(cover, 1.f) * (to_float(y) + 0.5f), span.top, y};
        }
        spans[x] = span;
    }
};
DAUB_ITEM_KERNEL(SpanColumns)

struct Body {
    float mass;  ///< 0 if there is none
    int first_column;
    int end_column;
    Float2 middle;  ///< in frame heights
    float radius;
};

/// Characters stand side by side, so empty columns part them. Keeps the heaviest first.
struct FindBodies {
    Array<const ColumnSpan> spans;
    Array<Body> bodies;
    Canvas canvas;

    static constexpr int threads = 256;

    /// The columns of the body that has begun, if its mass is above 0.
    struct Open {
        float mass;
        Float2 moment;
        int first, top, bottom;
    };

    struct Shared {
        ColumnSpan spans[threads];
        Open open;
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        block.each(most_bodies, [&](int i) {
            bodies[i] = {};
            if (i == 0) shared.open = {};
        });
        block.fold(shared.open, shared.spans, spans, [&](Open& open, int x, const ColumnSpan& span) {
            if (!(span.mass > 0)) return close(open, x);
            if (open.mass == 0) open = {.first = x, .top = span.top, .bottom = span.top};
            open.mass += span.mass;
            open.moment = open.moment + Float2{span.mass * (to_float(x) + 0.5f), span.moment};
            open.top = min(open.top, span.top), open.bottom = max(open.bottom, span.bottom);
        });
        block.once([&] { close(shared.open, spans.width); });
    }

    DAUB_INLINE void close(Open& open, int end) const {
        if (open.mass == 0) return;
        const Float2 extent =
            Float2{to_float(end - open.first), to_float(open.bottom + 1 - open.top)} / canvas.pixels_per_unit;
        const Body body{open.mass, open.first, end, canvas.place(open.moment / open.mass), max(extent.x, extent.y) / 2};
        int place = most_bodies;
        for (; place > 0 && bodies[place - 1].mass < body.mass; --place) {
            if (place < most_bodies) bodies[place] = bodies[place - 1];
        }
        if (place < most_bodies) bodies[place] = body;
        open.mass = 0;
    }
};
DAUB_BLOCK_KERNEL(FindBodies)

struct KeyPoints {
    int count;
    Float2 places[most_key_points];
};

/// On each body, takes again and again the point of the outline that is furthest from its middle and from those
/// already taken: head, hands and feet. With no `bodies`, the mask is separate small parts, and each gets a point.
struct FindKeyPoints {
    Input mask;
    Array<const ColumnSpan> spans;
    Array<const Body> bodies;
    Array<KeyPoints> found;
    Canvas canvas;
    int per_body;

    static constexpr int threads = 128;
    static constexpr int reach = 4;
    static constexpr int side = 2 * reach + 1;

    struct Shared {
        KeyPoints points;
        Candidate candidates[threads];
        Sums<3, threads> moments;
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        block.once([&] { shared.points = {}; });
        if (!bodies) take(block, shared, {.end_column = spans.width, .middle = {0, -100}}, 0.05f, most_key_points);
        for (int i = 0; bodies && i < most_bodies && bodies[i].mass > 0.15f * bodies[0].mass; ++i)
            take(block, shared, bodies[i], 0.4f * bodies[i].radius, per_body);
        block.once([&] { found[0] = shared.points; });
    }

    DAUB_INLINE void take(Block<threads> block, Shared& shared, const Body& body, float nearest, int count) const {
        KeyPoints& points = shared.points;
        // The top and the bottom of each column.
        const auto column_of = [&](int candidate) { return body.first_column + candidate / 2; };
        const auto row_of = [&](int candidate) {
            return candidate % 2 == 0 ? spans[column_of(candidate)].top : spans[column_of(candidate)].bottom;
        };
        const auto distance_of = [&](int candidate) {
            if (spans[column_of(candidate)].mass == 0) return nearest;
            const Float2 place =
                canvas.place(Float2{to_float(column_of(candidate)) + 0.5f, to_float(row_of(candidate)) + 0.5f});
            float distance = length(place - body.middle);
            for (int i = 0; i < points.count; ++i) distance = min(distance, length(place - points.places[i]));
            return distance;
        };
        for (; count > 0 && points.count < most_key_points; --count) {
            const int best =
                block.best(shared.candidates, 2 * (body.end_column - body.first_column), nearest, distance_of);
            if (best < 0) return;
            add_near(block, shared, column_of(best), row_of(best));
        }
    }

    /// Moves a point of the outline into the limb, where it is steadier and the motion is the limb's.
    DAUB_INLINE void add_near(Block<threads> block, Shared& shared, int x, int y) const {
        float(&totals)[3] = shared.moments.totals;
        block.once([&] { totals[0] = 0, totals[1] = 0, totals[2] = 1e-6f; });
        block.add_up(shared.moments, side * side, [&](int i, auto add) {
            const int dx = i % side - reach, dy = i / side - reach;
            const float cover = saturate(mask.value(x + dx, y + dy));
            add(0, to_float(dx) * cover), add(1, to_float(dy) * cover), add(2, cover);
        });
        block.once([&] {
            shared.points.places[shared.points.count++] =
                canvas.place(Float2{to_float(x) + 0.5f, to_float(y) + 0.5f} + Float2{totals[0], totals[1]} / totals[2]);
        });
    }
};
DAUB_BLOCK_KERNEL(FindKeyPoints)

/// The stretch of a wisp that one frame adds.
struct Trail {
    Float2 from;
    Float2 to;
    float width;  ///< 0 if there is none
};

/// Joins each key point to the one that it was, which is moved with the world. One item a point.
struct LayTrails {
    Array<const KeyPoints> now;
    Array<const KeyPoints> before;
    Input motion;
    Array<const Guess> movement;
    Array<Trail> trails;
    Canvas motion_canvas;
    float motion_scale;  ///< to frame heights
    float width;
    bool keep_order;  ///< tracks say which point is which

    DAUB_INLINE void operator()(int item) const {
        trails[item] = {};
        const Float2 place = now[0].places[item];
        if (item >= now[0].count || !is_on_stage(place)) return;
        const Float2 was = keep_order ? before[0].places[item] : match(place);
        Float2 from = place;
        if (before[0].count > 0 && is_on_stage(was)) {
            from = was;
            for (int step = 0; movement && step < 3; ++step) from = was - movement[0].fit.offset(from);
        }
        trails[item] = {from, place, width};
    }

    DAUB_INLINE static bool is_on_stage(Float2 place) { return abs(place.x) < 50; }

    DAUB_INLINE Float2 match(Float2 place) const {
        const Float2 pixel = motion_canvas.pixel(place);
        const Float2 moved = Float2{motion.value_at(pixel, 0), motion.value_at(pixel, 1)} * motion_scale;
        const Float2 expected = place + Float2{clamp(moved.x, -0.3f, 0.3f), clamp(moved.y, -0.3f, 0.3f)};
        Float2 best = expected;
        float nearest = 0.05f;
        for (int i = 0; i < min(before[0].count, most_key_points); ++i) {
            const float distance = length(before[0].places[i] - expected);
            if (distance < nearest) nearest = distance, best = before[0].places[i];
        }
        return best;
    }
};
DAUB_ITEM_KERNEL(LayTrails)

struct GiveKeyPoints {
    Array<KeyPoints> out;
    KeyPoints points;

    DAUB_INLINE void operator()(int /*item*/) const { out[0] = points; }
};
DAUB_ITEM_KERNEL(GiveKeyPoints)

}  // namespace daub::kernels::inline DAUB_ISA
