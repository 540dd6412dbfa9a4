#pragma once

// Highway vectors, for the instruction set that this file is compiled for.
// lanes_scalar.h says what each function means.

#include <hwy/highway.h>

#include <utility>

#include "kernels/dialect/layout.h"

namespace daub::kernels::inline DAUB_ISA {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::ScalableTag<T>;

inline constexpr int lane_count = static_cast<int>(hn::MaxLanes(Tag<float>()));
static_assert(lane_count <= apron);
inline constexpr int readable_apron = apron;

struct M {
    hn::Mask<Tag<float>> raw;
    friend DAUB_INLINE M operator&&(M a, M b) { return {hn::And(a.raw, b.raw)}; }
    friend DAUB_INLINE M operator||(M a, M b) { return {hn::Or(a.raw, b.raw)}; }
    friend DAUB_INLINE M operator!(M a) { return {hn::Not(a.raw)}; }
};

/// A vector that mixes with plain numbers as a plain number would.
template <class T>
struct Lanes {
    using Raw = hn::Vec<Tag<T>>;
    Raw raw;

    Lanes() = default;
    DAUB_INLINE Lanes(Raw vector) : raw(vector) {}
    DAUB_INLINE Lanes(T value) : raw(hn::Set(Tag<T>(), value)) {}

    friend DAUB_INLINE Lanes operator+(Lanes a, Lanes b) { return hn::Add(a.raw, b.raw); }
    friend DAUB_INLINE Lanes operator-(Lanes a, Lanes b) { return hn::Sub(a.raw, b.raw); }
    friend DAUB_INLINE Lanes operator*(Lanes a, Lanes b) { return hn::Mul(a.raw, b.raw); }
    friend DAUB_INLINE Lanes operator/(Lanes a, Lanes b) { return hn::Div(a.raw, b.raw); }
    friend DAUB_INLINE Lanes operator-(Lanes a) { return hn::Neg(a.raw); }
    friend DAUB_INLINE Lanes operator&(Lanes a, Lanes b) { return hn::And(a.raw, b.raw); }
    friend DAUB_INLINE Lanes operator|(Lanes a, Lanes b) { return hn::Or(a.raw, b.raw); }
    friend DAUB_INLINE Lanes operator^(Lanes a, Lanes b) { return hn::Xor(a.raw, b.raw); }
    friend DAUB_INLINE Lanes operator<<(Lanes a, int bits) { return hn::ShiftLeftSame(a.raw, bits); }
    friend DAUB_INLINE Lanes operator>>(Lanes a, int bits) { return hn::ShiftRightSame(a.raw, bits); }
    friend DAUB_INLINE Lanes& operator+=(Lanes& a, Lanes b) { return a = a + b; }
    friend DAUB_INLINE Lanes& operator-=(Lanes& a, Lanes b) { return a = a - b; }
    friend DAUB_INLINE Lanes& operator*=(Lanes& a, Lanes b) { return a = a * b; }

    friend DAUB_INLINE M operator==(Lanes a, Lanes b) { return {hn::RebindMask(Tag<float>(), hn::Eq(a.raw, b.raw))}; }
    friend DAUB_INLINE M operator!=(Lanes a, Lanes b) { return !(a == b); }
    friend DAUB_INLINE M operator<(Lanes a, Lanes b) { return {hn::RebindMask(Tag<float>(), hn::Lt(a.raw, b.raw))}; }
    friend DAUB_INLINE M operator>(Lanes a, Lanes b) { return b < a; }
    friend DAUB_INLINE M operator>=(Lanes a, Lanes b) { return b <= a; }
    friend DAUB_INLINE M operator<=(Lanes a, Lanes b) {
        if constexpr (std::is_same_v<T, float>) {
            return {hn::Le(a.raw, b.raw)};
        } else {
            return !(b < a);
        }
    }

    // ARM's own instructions treat a NaN, and zeros of unlike sign, otherwise than primitives.h requires.
    static constexpr bool compares_first = HWY_ARCH_ARM && std::is_same_v<T, float>;
    friend DAUB_INLINE Lanes min(Lanes a, Lanes b) {
        return compares_first ? hn::IfThenElse(hn::Lt(a.raw, b.raw), a.raw, b.raw) : hn::Min(a.raw, b.raw);
    }
    friend DAUB_INLINE Lanes max(Lanes a, Lanes b) {
        return compares_first ? hn::IfThenElse(hn::Gt(a.raw, b.raw), a.raw, b.raw) : hn::Max(a.raw, b.raw);
    }
    friend DAUB_INLINE Lanes abs(Lanes a) { return hn::Abs(a.raw); }
};

using F = Lanes<float>;
using I = Lanes<int>;
using U = Lanes<std::uint32_t>;

DAUB_INLINE F sqrt(F x) { return hn::Sqrt(x.raw); }
DAUB_INLINE F floor(F x) { return hn::Floor(x.raw); }
DAUB_INLINE F round(F x) { return hn::Round(x.raw); }
DAUB_INLINE F to_float(I x) { return hn::ConvertTo(Tag<float>(), x.raw); }
DAUB_INLINE I bits_of(F x) { return hn::BitCast(Tag<int>(), x.raw); }
DAUB_INLINE F from_bits(I x) { return hn::BitCast(Tag<float>(), x.raw); }
DAUB_INLINE U as_unsigned(I x) { return hn::BitCast(Tag<std::uint32_t>(), x.raw); }
DAUB_INLINE I as_signed(U x) { return hn::BitCast(Tag<int>(), x.raw); }

DAUB_INLINE I to_int(F x) {
    // Highway's ConvertTo spends four more instructions on overflow, which kernels rule out by clamping.
    using Integers = int __attribute__((vector_size(sizeof x)));
    return I::Raw{reinterpret_bits<decltype(I::Raw::raw)>(__builtin_convertvector(x.raw.raw, Integers))};
}

DAUB_INLINE F select(M condition, F yes, F no) { return hn::IfThenElse(condition.raw, yes.raw, no.raw); }
DAUB_INLINE F select(M condition, float yes, float no) { return select(condition, F(yes), F(no)); }
DAUB_INLINE I select(M condition, I yes, I no) {
    return hn::IfThenElse(hn::RebindMask(Tag<int>(), condition.raw), yes.raw, no.raw);
}
DAUB_INLINE bool any(M condition) { return !hn::AllFalse(Tag<float>(), condition.raw); }

DAUB_INLINE I lane_numbers() {
    alignas(64) static constexpr int numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return hn::Load(Tag<int>(), numbers);
}

DAUB_INLINE int first_lane(I lanes) { return hn::GetLane(lanes.raw); }

DAUB_INLINE F load(const float* row, int x) { return hn::LoadU(Tag<float>(), row + x); }
DAUB_INLINE void store(float* row, int x, F value) { hn::StoreU(value.raw, Tag<float>(), row + x); }

// A vector that starts beyond the apron holds nothing but the edge value, so moving it to the apron is exact.
DAUB_INLINE F load_clamped(const float* row, int x, int width) { return load(row, min(max(x, -apron), width)); }

DAUB_INLINE F even_lanes(F first, F second) { return hn::ConcatEven(Tag<float>(), second.raw, first.raw); }
DAUB_INLINE F odd_lanes(F first, F second) { return hn::ConcatOdd(Tag<float>(), second.raw, first.raw); }
DAUB_INLINE F pair_sums(F first, F second) { return even_lanes(first, second) + odd_lanes(first, second); }

template <int... lane>
DAUB_INLINE F shifted_lanes(F first, F second, std::integer_sequence<int, lane...> /*lanes*/) {
    return F::Raw{__builtin_shufflevector(first.raw.raw, second.raw.raw, (lane_count - 1 + lane)...)};
}

DAUB_INLINE F shifted_in(F first, F second) {
    return shifted_lanes(first, second, std::make_integer_sequence<int, lane_count>());
}

DAUB_INLINE F load_alternate(const float* row, int x, int width) {
    return even_lanes(load_clamped(row, x, width), load_clamped(row, x + lane_count, width));
}

DAUB_INLINE F gather(const float* base, I index) { return hn::GatherIndex(Tag<float>(), base, index.raw); }
DAUB_INLINE I gather(const int* base, I index) { return hn::GatherIndex(Tag<int>(), base, index.raw); }

class Columns {
public:
    DAUB_INLINE Columns(I x, int /*width*/)
        : x_(x), first_(hn::GetLane(x.raw)), close_(!any(((x - first_) & -lane_count) != 0)) {}

    DAUB_INLINE F read(const float* row, int step = 0) const {
        if (!close_) return gather(row + step, x_);
        return hn::TableLookupLanes(load(row, first_ + step).raw, hn::IndicesFromVec(Tag<float>(), (x_ - first_).raw));
    }

private:
    I x_;
    int first_;
    bool close_;  ///< all within one vector, so a load and a shuffle replace the gather
};

DAUB_INLINE F load_spread(const float* row, int x, I offsets, int /*width*/) {
    return hn::TableLookupLanes(load(row, x).raw, hn::IndicesFromVec(Tag<float>(), offsets.raw));
}

DAUB_INLINE F load_stretched(const float* row, int x, I offsets, [[maybe_unused]] int width) {
#if HWY_TARGET == HWY_AVX2
    // A shuffle that stays within each half is four times as fast on Zen.
    const int skip = hn::GetLane(hn::UpperHalf(hn::Half<Tag<int>>(), offsets.raw));
    const I within = offsets - select(lane_numbers() < 4, I(0), I(skip));
    return F::Raw{_mm256_permutevar_ps(_mm256_loadu2_m128(row + x + skip, row + x), within.raw.raw)};
#else
    return load_spread(row, x, offsets, width);
#endif
}

template <class Sample>
DAUB_INLINE F load_samples(const Sample* row, int x, int width, bool inside) {
    // Pictures have no padding to read into.
    Sample tail[lane_count];
    const Sample* from = row + x;
    if (!inside && x + lane_count > width) {
        for (int lane = 0; lane < lane_count; ++lane) tail[lane] = row[min(x + lane, width - 1)];
        from = tail;
    }
    // The next row. A picture comes from another core or from memory, across more pages than the CPU looks ahead.
    __builtin_prefetch(row + x + width);
    const auto samples = hn::LoadU(hn::Rebind<Sample, Tag<float>>(), from);
    if constexpr (std::is_same_v<Sample, float>) {
        return samples;
    } else {
        return to_float(hn::PromoteTo(Tag<int>(), samples));
    }
}

template <class Sample>
DAUB_INLINE void store_samples(Sample* row, int x, int width, bool inside, F value) {
    const hn::Rebind<Sample, Tag<float>> tag;
    Sample tail[lane_count];
    const bool whole = inside || x + lane_count <= width;
    __builtin_prefetch(row + x + width, 1);  // The next row, which would otherwise stall its first store.
    Sample* to = whole ? row + x : tail;
    if constexpr (std::is_same_v<Sample, float>) {
        hn::StoreU(value.raw, tag, to);
    } else {
        hn::StoreU(hn::TruncateTo(tag, as_unsigned(to_int(value)).raw), tag, to);
    }
    if (HWY_LIKELY(whole)) return;
    for (int lane = 0; lane < lane_count && x + lane < width; ++lane) row[x + lane] = tail[lane];
}

}  // namespace daub::kernels::inline DAUB_ISA
