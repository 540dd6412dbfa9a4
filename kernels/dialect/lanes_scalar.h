#pragma once

// One lane: CUDA threads, the portable CPU path and host code. Included through lanes.h.

namespace daub::kernels::inline DAUB_ISA {

using F = float;
using I = int;
using U = std::uint32_t;
using M = bool;

inline constexpr int lane_count = 1;
/// How far beyond a row `load` finds the edge value. A GPU fills no aprons.
inline constexpr int readable_apron = 0;

DAUB_INLINE I lane_numbers() { return 0; }
DAUB_INLINE int first_lane(I lanes) { return lanes; }

DAUB_INLINE F load(const float* row, int x) { return row[x]; }
DAUB_INLINE void store(float* row, int x, F value) { row[x] = value; }
DAUB_INLINE F load_clamped(const float* row, int x, int width) { return row[min(max(x, 0), width - 1)]; }
/// Every second value, from `x` on.
DAUB_INLINE F load_alternate(const float* row, int x, int width) { return load_clamped(row, x, width); }
/// The values at `x` + offsets, for x from -1 to width and offsets below lane_count.
DAUB_INLINE F load_spread(const float* row, int x, I offsets, int width) {
    return load_clamped(row, x + offsets, width);
}
/// The same for offsets that start below 4 and never fall, with each four lanes' within four values.
DAUB_INLINE F load_stretched(const float* row, int x, I offsets, int width) {
    return load_spread(row, x, offsets, width);
}
/// Every second value of the run `first`, `second`.
DAUB_INLINE F even_lanes(F first, F /*second*/) { return first; }
DAUB_INLINE F odd_lanes(F /*first*/, F second) { return second; }
/// The sum of each neighbouring pair in that run.
DAUB_INLINE F pair_sums(F first, F second) { return first + second; }
/// The run's values from the last of `first` on.
DAUB_INLINE F shifted_in(F first, F /*second*/) { return first; }
DAUB_INLINE F gather(const float* base, I index) { return base[index]; }
DAUB_INLINE I gather(const int* base, I index) { return base[index]; }

/// A column for each lane, from -1 to width - 1, to be read from several rows.
class Columns {
public:
    DAUB_INLINE Columns(I x, int width) : x_(x), width_(width) {}
    /// `step` is 0 or 1.
    DAUB_INLINE F read(const float* row, int step = 0) const { return load_clamped(row, x_ + step, width_); }

private:
    int x_;
    int width_;
};

/// Several `gather`s, for indices that often lie within two vectors of the first lane's. A texture has room for that.
DAUB_INLINE void gather_nearby(const float* base, const I* indices, F* values, int count) {
    for (int k = 0; k < count; ++k) values[k] = base[indices[k]];
}

/// For each lane, column `x` (from -1 to width - 1) and the next, of the row that starts at `row_index`.
class Pairs {
public:
    DAUB_INLINE void set(I row_index, I x, int width) {
        left_ = row_index + max(x, 0);
        right_ = row_index + min(x + 1, width - 1);
    }
    DAUB_INLINE void read(const float* base, F& left, F& right) const { left = base[left_], right = base[right_]; }

private:
    int left_;
    int right_;
};

/// An index for each lane, made ready for several gathers.
struct Offsets {
    Offsets() = default;
    DAUB_INLINE explicit Offsets(I index) : lanes{index} {}
    DAUB_INLINE void set(I index) { lanes[0] = index; }
    DAUB_INLINE I index() const { return lanes[0]; }

    int lanes[1];
};

/// `count` neighbouring values from each offset on. Four must be there to read, even if fewer are wanted.
template <int count>
DAUB_INLINE void gather_record(const float* base, const Offsets& offsets, F (&values)[count]) {
    DAUB_UNROLL
    for (int i = 0; i < count; ++i) values[i] = base[offsets.lanes[0] + i];
}

/// From four values to as many as the apron, from any column `x` on. They clamp at the edges.
template <int count>
DAUB_INLINE void gather_run(const float* base, I row_index, I x, int width, F (&values)[count]) {
    DAUB_UNROLL
    for (int i = 0; i < count; ++i) values[i] = load_clamped(base + row_index, x + i, width);
}

template <class Sample>
DAUB_INLINE F load_samples(const Sample* row, int x, int /*width*/, bool /*inside*/) {
    return static_cast<float>(row[x]);
}

/// Integer samples are truncated, and must fit.
template <class Sample>
DAUB_INLINE void store_samples(Sample* row, int x, int /*width*/, bool /*inside*/, F value) {
    row[x] = static_cast<Sample>(value);
}

}  // namespace daub::kernels::inline DAUB_ISA
