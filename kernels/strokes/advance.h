#pragma once

#include "kernels/strokes/stroke.h"

namespace daub::kernels::inline DAUB_ISA {

/// Moves each stroke with its surface, fades it and takes its colour again.
struct AdvanceStrokes {
    Array<const Stroke> in;
    Input cut;
    Surfaces surfaces;
    Palette palette;
    Array<Stroke> out;
    Layers layers;
    Lens previous;
    bool in_world;  ///< there is depth, and both cameras are placed
    float elapsed;
    float fading;    ///< opacity gained or lost in this frame
    float recolor;   ///< the share of a small change of colour that is taken
    float far_jump;  ///< pixels: where a stroke that has lost its surface looks for it

    static constexpr float longest_hidden = 1;
    static constexpr float slip_cost = 15;

    /// What a place shows of the surface nearest to a depth.
    struct Probe {
        float depth;
        Float2 motion;
        bool fits;
    };

    DAUB_INLINE void operator()(int slot) const {
        out[slot].id = 0;
        if (!in || in[slot].id == 0 || (cut && cut.value(0, 0) > 0)) return;
        Stroke stroke = in[slot];
        const Float2 was = stroke.place;
        if (in_world) {
            follow_world(stroke);
        } else if (!ride(stroke)) {
            coast(stroke);
        }
        stroke.velocity = stroke.place - was;
        hold_size(stroke);
        const Layer& layer = layers[stroke.layer];
        if (stroke.hidden == 0 && palette.shows(stroke.place)) {
            if (is_worn(stroke) || palette.detail_for(stroke.layer, stroke.place) < 0.55f * layer.least_detail)
                stroke.retiring = 1;
        }
        if (stroke.hidden == 0) take_color(stroke);
        // What races past must arrive sooner, or it would be gone before it was painted.
        const float haste = min(length(stroke.velocity) / (5 * layer.half_size.x), 2 * fading);
        stroke.opacity = saturate(stroke.opacity + (stroke.retiring != 0 ? -fading : fading + haste));
        const bool gone = (stroke.retiring != 0 && stroke.opacity == 0) || stroke.hidden > longest_hidden;
        if (!gone && layer.holds(stroke.place)) out[slot] = stroke;
    }

    /// Noise is smoothed away, but a flash comes through at once.
    DAUB_INLINE void take_color(Stroke& stroke) const {
        const Float3 found = palette.color(stroke.layer, stroke.place);
        // Another hue means that it has slipped off its surface. Thinning it keeps the paint from boiling there.
        const float slip = length(hue_of(found) - hue_of(stroke.color));
        stroke.opacity -= max(slip - 0.03f, 0.f) * slip_cost;
        const Float3 change = found - stroke.color;
        stroke.color = stroke.color + change * min(recolor + length(change) * 3, 1.f);
    }

    DAUB_INLINE static Float3 hue_of(Float3 color) {
        const float sum = color.x + color.y + color.z;
        return (color - sum / 3) / (abs(sum) + 0.3f);
    }

    DAUB_INLINE static float area_of(const Stroke& stroke) {
        return abs(stroke.along.x * stroke.across.y - stroke.along.y * stroke.across.x);
    }

    /// A stroke grows and shrinks with its surface only a little, since the spacing on the screen does not.
    DAUB_INLINE static void hold_size(Stroke& stroke) {
        const float growth = max(area_of(stroke) / (stroke.first_size.x * stroke.first_size.y), 1e-3f);
        const float scale = sqrt(clamp(growth, 0.92f, 1.3f) / growth);
        stroke.along = stroke.along * scale;
        stroke.across = stroke.across * scale;
    }

    /// Each stroke has its own limits, so that a turning surface does not retire them all at once.
    DAUB_INLINE static bool is_worn(const Stroke& stroke) {
        const float limit = 1.35f + 0.45f * uniform(hash(stroke.id));
        const float long_side = length(stroke.along);
        const Float2 growth = Float2{long_side, area_of(stroke) / max(long_side, 1e-6f)} / stroke.first_size;
        return !(min(growth.x, growth.y) * limit > 1 &&
                 max(max(growth.x, growth.y), length(stroke.across) / stroke.first_size.y * 0.6f) < limit);
    }

    /// With nothing to ride on, it goes quickly.
    DAUB_INLINE void coast(Stroke& stroke) const {
        stroke.opacity -= 2 * fading;
        stroke.place = stroke.place + stroke.velocity;
        stroke.retiring = 1;
    }

    DAUB_INLINE Probe probe(Float2 place, float z, float tolerance) const {
        const Float2 at = place * surfaces.to_motion - 0.5f;
        const Float2 corner{clamp(at.x, 0.f, to_float(surfaces.motion.width - 1)),
                            clamp(at.y, 0.f, to_float(surfaces.motion.height - 1))};
        const int left = to_int(corner.x), top = to_int(corner.y);
        Float2 motions[4];
        float nearest = 3e38f, furthest = 0, best_depth = z, best_miss = 3e38f, disagreement = 0;
        Float2 best_motion{0, 0};
        DAUB_UNROLL
        for (int i = 0; i < 4; ++i) {
            motions[i] = surfaces.motion_of(left + i % 2, top + i / 2);
            disagreement = max(disagreement, abs(motions[i].x - motions[0].x) + abs(motions[i].y - motions[0].y));
            if (!surfaces.depth) continue;
            const float depth = clamp(surfaces.depth.value(left + i % 2, top + i / 2), 1e-6f, sky_depth);
            nearest = min(nearest, depth), furthest = max(furthest, depth);
            if (i == 0 || abs(depth - z) < best_miss)
                best_miss = abs(depth - z), best_depth = depth, best_motion = motions[i];
        }
        const Float2 blended = mix(mix(motions[0], motions[1], fract(corner.x)),
                                   mix(motions[2], motions[3], fract(corner.x)), fract(corner.y));
        if (!surfaces.depth) return {z, blended, true};
        // A floor seen at a grazing angle spans a range of depths within a pixel; a silhouette spans far more.
        const bool one_surface = disagreement < 1 && furthest < 1.3f * nearest;
        return {best_depth, one_surface ? blended : best_motion,
                best_miss <= tolerance * z || (one_surface && z >= nearest && z <= furthest)};
    }

    /// Motion points backwards, so the stroke's new place is the one whose motion leads to its old one.
    DAUB_INLINE bool ride(Stroke& stroke) const {
        const Float2 was = stroke.place;
        for (int attempt = 0; attempt < (surfaces.depth ? 18 : 2); ++attempt) {
            Float2 place = attempt == 1 ? was : was + stroke.velocity;
            if (attempt > 1) {
                const float turns = to_float(attempt) * 0.382f;
                place =
                    place + Float2{cos_turns(turns), sin_turns(turns)} * (far_jump * sqrt(to_float(attempt - 1) / 16));
            }
            for (int step = 0; step < 4; ++step) {
                const Probe seen = probe(place, stroke.depth, 0.08f);
                const bool fits = seen.fits || !palette.shows(was) || !palette.shows(place);
                if (!fits) break;
                const Float2 miss = was - seen.motion - place;
                place = was - seen.motion;
                if (dot(miss, miss) > (step < 3 ? 0.01f : 1.f)) continue;
                stroke.place = place;
                if (stroke.retiring == 0) deform(stroke, seen);
                if (surfaces.depth) surfaces.anchor(stroke, seen.depth);
                return true;
            }
        }
        return false;
    }

    /// How the motion changes in a direction, on whichever side stays on the surface.
    DAUB_INLINE Float2 strain(Float2 place, Float2 step, const Probe& here) const {
        const Float2 ahead = (probe(place + step, here.depth, 0).motion - here.motion) / length(step);
        const Float2 behind = (here.motion - probe(place - step, here.depth, 0).motion) / length(step);
        const Float2 slope = length(ahead - behind) < 0.02f
                                 ? (ahead + behind) * 0.5f
                                 : select(dot(ahead, ahead) < dot(behind, behind), ahead, behind);
        return length(slope) < 0.5f ? slope : Float2{0, 0};
    }

    DAUB_INLINE void deform(Stroke& stroke, const Probe& here) const {
        const float reach = surfaces.depth ? 2 : max(length(stroke.along) * 0.6f, 3.f);
        Float2 per_x = strain(stroke.place, {reach, 0}, here), per_y = strain(stroke.place, {0, reach}, here);
        // Estimated flow is too noisy to shear by: it only turns and scales.
        if (!surfaces.depth) {
            per_x = Float2{per_x.x + per_y.y, per_x.y - per_y.x} * 0.4f;
            per_y = {-per_x.y, per_x.x};
        }
        const float inverse = 1 / max((1 + per_x.x) * (1 + per_y.y) - per_x.y * per_y.x, 0.25f);
        const Float2 row_x = Float2{1 + per_y.y, -per_y.x} * inverse, row_y = Float2{-per_x.y, 1 + per_x.x} * inverse;
        stroke.along = {dot(row_x, stroke.along), dot(row_y, stroke.along)};
        stroke.across = {dot(row_x, stroke.across), dot(row_y, stroke.across)};
    }

    DAUB_INLINE static Float3 view_of(const Lens& lens, Float3 point, bool is_sky) {
        return lens.to_view * (is_sky ? point : point - lens.position);
    }

    /// As a difference, which is exactly 0 while the camera stands still.
    DAUB_INLINE Float2 shift_of(Float3 point, bool is_sky) const {
        return surfaces.lens.project(view_of(surfaces.lens, point, is_sky)) -
               previous.project(view_of(previous, point, is_sky));
    }

    /// A side of the quad, after its plane is seen from the new camera.
    DAUB_INLINE Float2 carried_side(const Stroke& stroke, Float2 side, Float2 shift) const {
        constexpr float share = 0.125f;
        const Float3 ray = previous.to_world * previous.ray(stroke.place + side * share);
        if (stroke.depth >= sky_depth) return side + (shift_of(ray, true) - shift) / share;
        const float distance = dot(stroke.normal, stroke.anchor - previous.position) / dot(stroke.normal, ray);
        if (!(distance > 0.5f * stroke.depth && distance < 2 * stroke.depth)) return side;
        return side + (shift_of(previous.position + ray * distance, false) - shift) / share;
    }

    DAUB_INLINE void follow_world(Stroke& stroke) const {
        const bool is_sky = stroke.depth >= sky_depth;
        const Float2 shift = shift_of(stroke.anchor, is_sky);
        const Float2 place = stroke.place + shift;
        const float z =
            is_sky ? sky_depth : clamp(-view_of(surfaces.lens, stroke.anchor, false).z, 1e-6f, sky_depth * 0.99f);
        const bool on_screen = palette.shows(place);
        const bool entering = on_screen && !palette.shows(stroke.place);
        const Probe seen = probe(place, z, 0.02f);
        const bool stands = seen.fits && (is_sky || length(seen.motion + shift) < 0.2f);
        if (!stands && stroke.hidden == 0 && (on_screen || stroke.riding != 0) && !entering && !is_sky) {
            if (ride(stroke)) {
                stroke.riding = 1;
                return;
            }
            if (stroke.riding != 0) return coast(stroke);
        }
        stroke.along = carried_side(stroke, stroke.along, shift);
        stroke.across = carried_side(stroke, stroke.across, shift);
        stroke.place = place;
        stroke.depth = z;
        stroke.riding = 0;
        if (!on_screen) return;
        if (entering && !stands) {
            // It was laid beyond the frame, on a guess.
            surfaces.anchor(stroke, surfaces.depth_at(place));
        } else if (!seen.fits && seen.depth < z) {
            stroke.hidden += max(elapsed, 1e-3f);
            return;
        } else if (!seen.fits) {
            stroke.retiring = 1;
            if (stroke.hidden > 0) stroke.opacity = 0;
        }
        stroke.hidden = 0;
    }
};
DAUB_ITEM_KERNEL(AdvanceStrokes)

}  // namespace daub::kernels::inline DAUB_ISA
