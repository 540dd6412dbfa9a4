#pragma once

// Fetches neighbouring values for each lane with plain loads and shuffles, which beat gather instructions, by far on
// some CPUs. Included through lanes.h. lanes_scalar.h says what each function means.

#include "kernels/dialect/lanes_simd.h"

namespace daub::kernels::inline DAUB_ISA {

struct Offsets {
    Offsets() = default;
    DAUB_INLINE explicit Offsets(I index) { set(index); }
    DAUB_INLINE I index() const { return hn::Load(Tag<int>(), lanes); }

    DAUB_INLINE void set(I index) {
        // In pieces, since a small load from the top of a 512-bit store has to wait for it.
        constexpr int piece = lane_count < 8 ? lane_count : 8;
        const hn::CappedTag<int, piece> tag;
        if constexpr (piece == lane_count) {
            store_whole(tag, index.raw);
        } else {
            store_halves(tag, index.raw);
        }
        // Keeps them in memory; taking them out of the vector one by one is slower.
        asm("" : "+m"(lanes));
    }

    alignas(sizeof(I)) int lanes[lane_count];

private:
    template <class D, class V>
    DAUB_INLINE void store_whole(D tag, V index) {
        hn::Store(index, tag, lanes);
    }
    template <class D, class V>
    DAUB_INLINE void store_halves(D tag, V index) {
        hn::Store(hn::LowerHalf(tag, index), tag, lanes);
        hn::Store(hn::UpperHalf(tag, index), tag, lanes + lane_count / 2);
    }
};

/// Gives each block of four lanes `run` values from its first offset, and if there is room from its second.
template <int run, class D>
DAUB_INLINE hn::Vec<D> load_runs(D tag, const float* base, const int* offsets) {
    if constexpr (hn::MaxLanes(D()) == run) {
        return hn::LoadU(tag, base + *offsets);
    } else {
        const hn::Half<D> half;
        constexpr int step = hn::MaxLanes(D()) == 4 ? 1 : hn::MaxLanes(D()) / 2;
        return hn::Combine(tag, load_runs<run>(half, base, offsets + step), load_runs<run>(half, base, offsets));
    }
}

/// In each block of four lanes: two of `a`, then the same two of `b`. One instruction on x86.
template <int first, int second, int... lane>
DAUB_INLINE F pick_lanes(F a, F b, std::integer_sequence<int, lane...> /*lanes*/) {
    return F::Raw{__builtin_shufflevector(
        a.raw.raw, b.raw.raw, (lane % 4 < 2 ? 0 : lane_count) + lane / 4 * 4 + (lane % 2 == 0 ? first : second)...)};
}

template <int first, int second>
DAUB_INLINE F pick(F a, F b) {
    return pick_lanes<first, second>(a, b, std::make_integer_sequence<int, lane_count>());
}

/// Two values from each of the first two offsets in each block of four.
DAUB_INLINE F load_pairs(const float* base, const int* offsets) {
#if HWY_TARGET == HWY_AVX2
    // A load that repeats its values takes no shuffle, and blends are the cheapest of all operations.
    const auto pair = [&](int lane) {
        double both;
        memcpy(&both, base + offsets[lane], sizeof both);
        return _mm256_castpd_ps(_mm256_set1_pd(both));
    };
    return F::Raw{
        _mm256_blend_ps(_mm256_blend_ps(pair(0), pair(1), 0xcc), _mm256_blend_ps(pair(4), pair(5), 0xcc), 0xf0)};
#else
    return load_runs<2>(Tag<float>(), base, offsets);
#endif
}

class Pairs {
public:
    DAUB_INLINE void set(I row_index, I x, int /*width*/) { offsets_.set(row_index + x); }

    DAUB_INLINE void read(const float* base, F& left, F& right) const {
        const F low = load_pairs(base, offsets_.lanes);
        const F high = load_pairs(base, offsets_.lanes + 2);
        left = pick<0, 2>(low, high);
        right = pick<1, 3>(low, high);
    }

private:
    Offsets offsets_;
};

DAUB_INLINE void gather_nearby(const float* base, const I* indices, F* values, int count) {
    I strays = 0;
    for (int k = 0; k < count; ++k) strays = strays | (indices[k] - first_lane(indices[k]));
    if (any((strays & -(2 * lane_count)) != 0)) {
        for (int k = 0; k < count; ++k) {
            Pairs pairs;
            pairs.set(indices[k], 0, 0);
            F ignored;
            pairs.read(base, values[k], ignored);
        }
    } else if (any((strays & lane_count) != 0)) {
        for (int k = 0; k < count; ++k) {
            const int first = first_lane(indices[k]);
            const I beyond = indices[k] - first;
            const I within = beyond & (lane_count - 1);
            values[k] = select(beyond == within, load_spread(base, first, within, 0),
                               load_spread(base, first + lane_count, within, 0));
        }
    } else {
        for (int k = 0; k < count; ++k)
            values[k] = load_spread(base, first_lane(indices[k]), indices[k] - first_lane(indices[k]), 0);
    }
}

template <int count>
DAUB_INLINE void gather_record(const float* base, const Offsets& offsets, F (&values)[count]) {
    DAUB_UNROLL
    for (int done = 0; done < count; done += 4) {
        // The last four overlap those before, so that nothing is read past the end.
        const int first = count < 4 ? 0 : min(done, count - 4);
        const F a = load_runs<4>(Tag<float>(), base + first, offsets.lanes);
        const F b = load_runs<4>(Tag<float>(), base + first, offsets.lanes + 1);
        const F c = load_runs<4>(Tag<float>(), base + first, offsets.lanes + 2);
        const F d = load_runs<4>(Tag<float>(), base + first, offsets.lanes + 3);
        const F front[] = {pick<0, 1>(a, b), pick<0, 1>(c, d)};
        const F back[] = {pick<2, 3>(a, b), pick<2, 3>(c, d)};
        const F four[] = {pick<0, 2>(front[0], front[1]), pick<1, 3>(front[0], front[1]), pick<0, 2>(back[0], back[1]),
                          pick<1, 3>(back[0], back[1])};
        DAUB_UNROLL
        for (int i = 0; i < 4; ++i) {
            if (first + i >= done && first + i < count) values[first + i] = four[i];
        }
    }
}

template <int count>
DAUB_INLINE void gather_run(const float* base, I row_index, I x, int width, F (&values)[count]) {
    static_assert(count >= 4 && count <= apron);
    gather_record(base, Offsets(row_index + min(max(x, -apron), width)), values);
}

}  // namespace daub::kernels::inline DAUB_ISA
