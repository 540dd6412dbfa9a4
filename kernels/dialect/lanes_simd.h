#pragma once

// Highway vectors, for the instruction set that this file is compiled for. Included through lanes.h.
// lanes_scalar.h says what each function means.

#include <hwy/highway.h>

#include "kernels/dialect/layout.h"

namespace daub::kernels::inline DAUB_ISA {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::ScalableTag<T>;

inline constexpr int lane_count = static_cast<int>(hn::MaxLanes(Tag<float>()));
static_assert(lane_count <= apron);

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

    friend DAUB_INLINE Lanes min(Lanes a, Lanes b) { return hn::Min(a.raw, b.raw); }
    friend DAUB_INLINE Lanes max(Lanes a, Lanes b) { return hn::Max(a.raw, b.raw); }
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

DAUB_INLINE F load(const float* row, int x) { return hn::LoadU(Tag<float>(), row + x); }
DAUB_INLINE void store(float* row, int x, F value) { hn::StoreU(value.raw, Tag<float>(), row + x); }

// A vector that starts beyond the apron holds nothing but the edge value, so moving it to the apron is exact.
DAUB_INLINE F load_clamped(const float* row, int x, int width) { return load(row, min(max(x, -apron), width)); }

DAUB_INLINE F load_alternate(const float* row, int x, int width) {
    return hn::ConcatEven(Tag<float>(), load_clamped(row, x + lane_count, width).raw, load_clamped(row, x, width).raw);
}

DAUB_INLINE F pair_sums(F first, F second) {
    return hn::Add(hn::ConcatEven(Tag<float>(), second.raw, first.raw),
                   hn::ConcatOdd(Tag<float>(), second.raw, first.raw));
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

/// Fills a vector with pairs of neighbours. Plain loads beat gather instructions, by far on some CPUs.
template <class D>
DAUB_INLINE hn::Vec<D> load_pairs(D tag, const float* base, const int* index) {
    if constexpr (hn::MaxLanes(D()) == 2) {
        return hn::LoadU(tag, base + *index);
    } else {
        const hn::Half<D> half;
        return hn::Combine(tag, load_pairs(half, base, index + hn::MaxLanes(half) / 2), load_pairs(half, base, index));
    }
}

DAUB_INLINE void gather_pair(const float* base, I row_index, I x, int /*width*/, F& left, F& right) {
    alignas(64) int index[lane_count];
    hn::Store((row_index + x).raw, Tag<int>(), index);
    // Keeps the indices in memory; taking them out of the vector one by one is slower.
    asm("" : "+m"(index));
    const auto low = load_pairs(Tag<float>(), base, index);
    const auto high = load_pairs(Tag<float>(), base, index + lane_count / 2);
    left = hn::ConcatEven(Tag<float>(), high, low);
    right = hn::ConcatOdd(Tag<float>(), high, low);
}

template <int count>
DAUB_INLINE void gather_run(const float* base, I row_index, I x, int width, F (&values)[count]) {
    static_assert(count % 2 == 0 && count <= apron);
    alignas(64) int index[lane_count];
    hn::Store((row_index + min(max(x, -apron), width)).raw, Tag<int>(), index);
    asm("" : "+m"(index));
    const Tag<float> tag;
    DAUB_UNROLL
    for (int i = 0; i < count; i += 2) {
        const auto low = load_pairs(tag, base + i, index);
        const auto high = load_pairs(tag, base + i, index + lane_count / 2);
        values[i] = hn::ConcatEven(tag, high, low);
        values[i + 1] = hn::ConcatOdd(tag, high, low);
    }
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
    Sample* to = whole ? row + x : tail;
    if constexpr (std::is_same_v<Sample, float>) {
        hn::StoreU(value.raw, tag, to);
    } else {
        hn::StoreU(hn::DemoteTo(tag, to_int(value).raw), tag, to);
    }
    if (HWY_LIKELY(whole)) return;
    for (int lane = 0; lane < lane_count && x + lane < width; ++lane) row[x + lane] = tail[lane];
}

}  // namespace daub::kernels::inline DAUB_ISA
