#pragma once

#include "kernels/dialect/bits.h"
#include "kernels/dialect/block_kernel.h"
#include "kernels/strokes/stroke.h"

namespace daub::kernels::inline DAUB_ISA {

// Keeps the strokes evenly spread: one retires where two are too close, and one is laid where none is near.

DAUB_INLINE bool holds_its_place(const Stroke& stroke) {
    return stroke.id != 0 && stroke.retiring == 0 && stroke.hidden == 0;
}

/// A claim holds the number of slots less that of its first stroke, so that 0 is none.
struct ClaimPlaces {
    Array<const Stroke> strokes;
    Array<std::uint32_t> claims;
    Layers layers;

    DAUB_INLINE void operator()(int slot) const {
        const Stroke& stroke = strokes[slot];
        if (!holds_its_place(stroke)) return;
        const Float2 at = layers[stroke.layer].claim_place(stroke.place);
        raise_to(claims[layers[stroke.layer].claim(to_int(at.x), to_int(at.y))], as_unsigned(strokes.width - slot));
    }
};
DAUB_ITEM_KERNEL(ClaimPlaces)

enum class Fate : int { none, stays, crowded, laid };

/// The items are the slots, and then the cells.
struct DecideFates {
    Array<const Stroke> strokes;
    Array<const std::uint32_t> claims;
    Surfaces surfaces;
    Palette palette;
    Array<Fate> fates;
    Layers layers;
    std::uint32_t seed;
    bool is_steady;

    /// In a zoom, strokes spend their lives near one limit or the other. Moving that limit by so many spacings keeps
    /// their number.
    static constexpr float less_gap = 0.115f;
    static constexpr float more_room = 0.07f;

    DAUB_INLINE void operator()(int item) const {
        fates[item] = item < strokes.width ? of_stroke(item) : of_cell(item - strokes.width);
    }

    DAUB_INLINE Fate of_stroke(int slot) const {
        const Stroke& stroke = strokes[slot];
        if (!holds_its_place(stroke)) return stroke.id != 0 ? Fate::stays : Fate::none;
        const Layer& layer = layers[stroke.layer];
        const float room = Layer::too_close + more_room * max(-zoom_at(stroke.place, layer), 0.f);
        return has_neighbour(layer, stroke.place, stroke.depth, room, slot) ? Fate::crowded : Fate::stays;
    }

    /// From -1 where strokes close in on each other to 1 where they drift apart; always 0 unless `is_steady`.
    DAUB_INLINE float zoom_at(Float2 place, const Layer& layer) const {
        constexpr float clear_growth = 0.003f;
        return is_steady ? clamp(surfaces.growth_at(place, layer.spacing) / clear_growth, -1.f, 1.f) : 0;
    }

    DAUB_INLINE Fate of_cell(int cell) const {
        const int index = layers.of_cell(cell);
        const Layer& layer = layers[index];
        const Float2 place = surfaces.candidate(layer, cell, seed);
        if (!layer.holds(place)) return Fate::none;
        const float least_detail = layer.least_detail * (0.8f + 0.5f * uniform_byte(hash(seed, cell), 2));
        if (palette.detail_for(index, place) < least_detail) return Fate::none;
        const float gap = Layer::too_far - less_gap * max(zoom_at(place, layer), 0.f);
        if (has_neighbour(layer, place, surfaces.depth_at(place), gap, strokes.width)) return Fate::none;
        if (!is_steady || index == 0) return Fate::laid;
        const Float2 clear = place + surfaces.out_of_wake(place, layers.wake_reach());
        return palette.detail_for(index, clear) < least_detail ? Fate::none : Fate::laid;
    }

    /// Among the slots before `end`. Across a silhouette, strokes are no neighbours, so thin things get their own.
    DAUB_INLINE bool has_neighbour(const Layer& layer, Float2 place, float depth, float reach, int end) const {
        const Float2 at = layer.claim_place(place);
        const float claims_reached = reach / Layer::claim_side;
        for (int y = max(to_int(at.y - claims_reached), 0);
             y <= min(to_int(at.y + claims_reached), layer.claim_rows - 1); ++y) {
            for (int x = max(to_int(at.x - claims_reached), 0);
                 x <= min(to_int(at.x + claims_reached), layer.claim_columns - 1); ++x) {
                const int slot = strokes.width - as_signed(claims[layer.claim(x, y)]);
                if (slot >= end) continue;
                if (x == to_int(at.x) && y == to_int(at.y)) return true;
                const Float2 apart = strokes[slot].place - place;
                if (dot(apart, apart) < square(reach * layer.spacing) &&
                    abs(strokes[slot].depth - depth) < 0.2f * min(strokes[slot].depth, depth))
                    return true;
            }
        }
        return false;
    }
};
DAUB_ITEM_KERNEL(DecideFates)

/// 32 fates: which of them take a slot, and the slot of the first that does.
struct FateWord {
    std::uint32_t taken;
    int first_slot;
};

struct GatherFates {
    Array<const Fate> fates;
    Array<FateWord> words;

    DAUB_INLINE void operator()(int word) const {
        std::uint32_t taken = 0;
        for (int bit = 0; bit < min(32, fates.width - 32 * word); ++bit)
            taken |= (fates[32 * word + bit] != Fate::none ? 1U : 0U) << bit;
        words[word] = {taken, 0};
    }
};
DAUB_ITEM_KERNEL(GatherFates)

struct Census {
    int survivors;
    int count;
    std::uint32_t last_old_id;
};

/// `capacity` is a multiple of 32. New strokes that do not fit wait for a later frame.
struct AssignSlots {
    Array<FateWord> words;
    Array<Pool> pool;
    Array<Census> census;
    int capacity;

    static constexpr int threads = 1024;
    using Shared = int[threads];

    DAUB_INLINE void operator()(Block<threads> block, Shared& counts) const {
        int count = 0;
        for (int first = 0; first < words.width; first += threads) {
            const int length = min(words.width - first, int{threads});
            block.each(length, [&](int i) { counts[i] = count_ones(words[first + i].taken); });
            const int added = block.scan(counts, length);
            block.each(length, [&](int i) { words[first + i].first_slot = count + counts[i]; });
            count += added;
        }
        block.once([&] { take_census(min(count, capacity)); });
    }

    DAUB_INLINE void take_census(int count) const {
        const int survivors = capacity / 32 < words.width ? words[capacity / 32].first_slot : 0;
        // Ids start again well before they would wrap to 0.
        const std::uint32_t last_id = pool[0].last_id < 0xf0000000U ? pool[0].last_id : 0;
        census[0] = {survivors, count, last_id};
        pool[0] = {count, last_id + as_unsigned(count - survivors)};
    }
};
DAUB_BLOCK_KERNEL(AssignSlots)

}  // namespace daub::kernels::inline DAUB_ISA
