#pragma once

#include "kernels/strokes/density.h"
#include "kernels/strokes/direction.h"

namespace daub::kernels::inline DAUB_ISA {

/// Closes up the strokes that stay, in their order, and lays the new ones after them. The items are those of the fates.
struct LayStrokes {
    Array<const Stroke> in;
    Array<const Fate> fates;
    Array<const FateWord> words;
    Array<const Census> census;
    Surfaces surfaces;
    Palette palette;
    Input edges[2];  ///< wide and narrow
    Input guides;
    Array<Stroke> out;
    Layers layers;
    std::uint32_t seed;
    float angle;    ///< turns, where nothing else gives a direction
    float scatter;  ///< turns either way
    float first_opacity;
    bool is_steady;

    DAUB_INLINE void operator()(int item) const {
        if (item >= census[0].count && item < out.width) out[item] = {};
        if (fates[item] == Fate::none) return;
        const FateWord word = words[item / 32];
        const int slot = word.first_slot + count_ones(word.taken & ((1U << (item % 32)) - 1));
        if (item < in.width) {
            out[slot] = in[item];
            if (fates[item] == Fate::crowded) out[slot].retiring = 1;
        } else if (slot < census[0].count) {
            out[slot] = lay(item - in.width, census[0].last_old_id + as_unsigned(slot - census[0].survivors + 1));
        }
    }

    DAUB_INLINE Stroke lay(int cell, std::uint32_t id) const {
        Stroke stroke{};
        stroke.id = id;
        stroke.layer = layers.of_cell(cell);
        const Layer& layer = layers[stroke.layer];
        stroke.place = surfaces.candidate(layer, cell, seed);
        surfaces.anchor(stroke, surfaces.depth_at(stroke.place));
        stroke.color = palette.color(stroke.layer, stroke.place);
        const Float2 motion = surfaces.motion_at(stroke.place);
        stroke.velocity = motion * -1.f;
        // Nothing pops where there was no picture a frame ago.
        const bool unseen = census[0].survivors == 0 || (!palette.shows(stroke.place + motion) &&
                                                         dot(motion, motion) > square(0.25f * layer.spacing));
        const Float2 aside = is_steady ? surfaces.out_of_wake(stroke.place, layers.wake_reach()) : Float2{0, 0};
        stroke.opacity = unseen || dot(aside, aside) > 0 ? 1 : first_opacity;

        const std::uint32_t bits = hash(seed + 1, as_signed(id));
        const float turn = (uniform_byte(bits, 0) * 2 - 1) * scatter + (bits % 2 == 0 ? 0 : 0.5f);
        const Float2 size =
            layer.half_size * Float2{0.72f + 0.56f * uniform_byte(bits, 1), 0.8f + 0.4f * uniform_byte(bits, 2)};
        orient(stroke, direction(stroke, aside), turn, size);
        return stroke;
    }

    DAUB_INLINE Float2 read(const Input& field, Float2 place) const {
        return {palette.read(field, place, 0), palette.read(field, place, 1)};
    }

    DAUB_INLINE Float2 direction(const Stroke& stroke, Float2 aside) const {
        // The wide field is filled by the passing thing, however far aside it is read.
        const float wide = dot(aside, aside) > 0 ? 0 : stroke.layer == 0 ? 1.f : 0.3f;
        const float wander = angle + (value_noise(seed, stroke.place * (2.5f / palette.frame.y)) - 0.5f) * 0.22f;
        Float2 twice = doubled(Float2{cos_turns(wander), sin_turns(wander)}) * 3e-5f;
        if (edges[0])
            twice = twice + read(edges[0], stroke.place) * wide +
                    read(edges[1], stroke.place + aside) * (stroke.layer == 0 ? 0.2f : 1.f);
        if (!guides) return halved(twice);
        const Float2 guided = read(guides, stroke.place);
        // Fine strokes still keep to strong edges, or small things could not be read.
        const float own = stroke.layer == most_layers - 1 ? min(length(twice) * 300, 2.f) : 0.02f;
        return halved(guided + normalize(twice) * own);
    }

    /// The quad lies in the surface and is turned about its normal. It is foreshortened only so far, and keeps its
    /// area, since a sliver would leave the canvas bare.
    DAUB_INLINE void orient(Stroke& stroke, Float2 heading, float turn, Float2 size) const {
        const Float3 ray = normalize(surfaces.lens.ray(stroke.place));
        const Float3 normal = surfaces.lens.to_view * stroke.normal;
        const Float3 lean = normal - ray * dot(normal, ray);
        const Float2 slope = normalize(Float2{lean.x, -lean.y});
        const float squash = clamp(abs(dot(normal, ray)), 0.55f, 1.f);
        const Float2 flat = normalize(heading + slope * (dot(heading, slope) * (1 / squash - 1)));
        const Float2 along = flat * cos_turns(turn) + Float2{-flat.y, flat.x} * sin_turns(turn),
                     across{-along.y, along.x};
        stroke.along = (along - slope * (dot(along, slope) * (1 - squash))) * (size.x / sqrt(squash));
        stroke.across = (across - slope * (dot(across, slope) * (1 - squash))) * (size.y / sqrt(squash));
        stroke.first_size = {length(stroke.along), size.x * size.y / length(stroke.along)};
    }
};
DAUB_ITEM_KERNEL(LayStrokes)

}  // namespace daub::kernels::inline DAUB_ISA
