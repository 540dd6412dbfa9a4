// DAUB_BLOCK_KERNEL(Name) follows a kernel whose items are each worked on by a block of `Name::threads` GPU threads.
// Its operator()(Block<threads>, Shared&) is a list of phases, which hand values to each other in `Name::Shared`.
//
// Every thread runs the code between the phases, so that code may only read, and must take the same way in all. The
// CPU runs each phase as a loop, with the same results.
#pragma once

#include "kernels/dialect/kernel.h"

#define DAUB_BLOCK_KERNEL(Name) DAUB_DESCRIBE_KERNEL(Name, items) DAUB_BLOCK_ENTRY(Name)

#if defined(__CUDACC__) && defined(DAUB_FAMILY)
#if __CUDA_ARCH__ >= 1000
// For Blackwell, ptxas spills to fit more blocks unless it is told that 512 threads on a multiprocessor are enough.
#define DAUB_BLOCK_BOUNDS(threads) __launch_bounds__(threads, (512 + (threads) - 1) / (threads))
#else
#define DAUB_BLOCK_BOUNDS(threads) __launch_bounds__(threads)
#endif
#define DAUB_BLOCK_ENTRY(Name)                                              \
    extern "C" __global__ void DAUB_BLOCK_BOUNDS(Name::threads)             \
        daub_##Name(const __grid_constant__ Name kernel, int, int) {        \
        __shared__ Name::Shared shared;                                     \
        kernel(Block<Name::threads>{static_cast<int>(blockIdx.x)}, shared); \
    }
#elif defined(DAUB_FAMILY) && !defined(DAUB_SIMD)
#define DAUB_BLOCK_ENTRY(Name) DAUB_CPU_ENTRY_OF_BLOCKS(Name, run_blocks, Name::threads)
#else
#define DAUB_BLOCK_ENTRY(Name)
#endif

namespace daub::kernels::inline DAUB_ISA {

/// A GPU moves these with one instruction.
struct alignas(16) Four {
    float values[4];

    /// The address must be a multiple of 16.
    DAUB_INLINE static Four at(const float* first) {
#ifdef __CUDA_ARCH__
        return *reinterpret_cast<const Four*>(first);
#else
        return {{first[0], first[1], first[2], first[3]}};
#endif
    }
};

/// Numbers in shared memory. The four spare ones put neighbouring series in different banks.
template <int length>
struct Series {
    Four fours[length / 4 + 1];

    DAUB_INLINE float& operator[](int index) { return fours[index >> 2].values[index & 3]; }
};

/// Where `Block::add_up` works, on `chunk` terms at a time.
template <int sums, int chunk>
struct Sums {
    float totals[sums];
#ifdef __CUDA_ARCH__
    Series<chunk> terms[sums];
#endif
};

/// A value that each thread keeps from one phase to the next, in its registers. It is for `Block::all`.
template <class T, int threads>
struct PerThread {
#ifdef __CUDA_ARCH__
    T value;
    DAUB_INLINE T& operator[](int /*thread*/) { return value; }
#else
    T values[threads];
    DAUB_INLINE T& operator[](int thread) { return values[thread]; }
#endif
};

/// A number in the running for `Block::best`.
struct Candidate {
    float score;
    int index;

    /// A tie goes to the lower index, so the order of the comparisons does not matter.
    DAUB_INLINE bool beats(const Candidate& other) const {
        return score > other.score || (score == other.score && index < other.index);
    }
};

template <int threads>
struct Block {
    int item;

    /// Calls `work(i)` for each i below `count`, in any order, and waits for all. No call may read what another writes.
    template <class Work>
    DAUB_INLINE void each(int count, Work work) const {
#ifdef __CUDA_ARCH__
#pragma unroll 1
        for (int i = static_cast<int>(threadIdx.x); i < count; i += threads) work(i);
        __syncthreads();
#else
        for (int i = 0; i < count; ++i) work(i);
#endif
    }

    /// `each(threads, work)`, without the loop.
    template <class Work>
    DAUB_INLINE void all(Work work) const {
#ifdef __CUDA_ARCH__
        work(static_cast<int>(threadIdx.x));
        __syncthreads();
#else
        each(threads, work);
#endif
    }

    template <class Work>
    DAUB_INLINE void once(Work work) const {
        each(1, [&](int) { work(); });
    }

    /// Gives every thread a shared value, which the next phase may then change.
    template <class T>
    DAUB_INLINE T take(const T& shared) const {
        const T value = shared;
        each(0, [](int) {});
        return value;
    }

    /// Replaces each of the first `count` values by the sum of those before it, and returns the sum of all.
    DAUB_INLINE int scan(int (&values)[threads], int count) const {
#ifdef __CUDA_ARCH__
        const int own = static_cast<int>(threadIdx.x);
        const int value = own < count ? values[own] : 0;
        int sum = value;
        for (int gap = 1; gap < count; gap *= 2) {
            if (own >= gap && own < count) sum += values[own - gap];
            __syncthreads();
            values[own] = sum;
            __syncthreads();
        }
        const int total = take(count > 0 ? values[count - 1] : 0);
        values[own] = sum - value;
        __syncthreads();
#else
        int total = 0;
        for (int i = 0; i < count; ++i) {
            const int value = values[i];
            values[i] = total;
            total += value;
        }
#endif
        return total;
    }

    /// Adds terms to `room.totals` in the order of i. `give(i, add)` calls `add(sum, term)` at most once for each sum.
    /// No total may be -0.
    template <int sums, int chunk, class Give>
    DAUB_INLINE void add_up(Sums<sums, chunk>& room, int count, Give give) const {
#ifdef __CUDA_ARCH__
        for (int first = 0; first < count; first += chunk) {
            const int fours = (min(count - first, chunk) + 3) / 4;
            each(4 * fours, [&](int i) {
                DAUB_UNROLL
                for (Series<chunk>& terms : room.terms) terms[i] = 0;
                if (first + i < count) give(first + i, [&](int sum, float term) { room.terms[sum][i] = term; });
            });
            each(sums, [&](int sum) {
                float total = room.totals[sum];
                for (int i = 0; i < fours; ++i) {
                    const auto four = room.terms[sum].fours[i];
                    for (const float term : four.values) total += term;
                }
                room.totals[sum] = total;
            });
        }
#else
        Sums<sums, chunk> own = room;
        for (int i = 0; i < count; ++i) give(i, [&](int sum, float term) { own.totals[sum] += term; });
        room = own;
#endif
    }

    /// Has one thread call `step(state, i, values[i])` for each value in order. All threads fetch them, since one
    /// would wait for each in turn.
    template <class State, class T, class Step>
    DAUB_INLINE void fold(State& state, [[maybe_unused]] T (&room)[threads], const Array<const T>& values,
                          Step step) const {
#ifdef __CUDA_ARCH__
        for (int first = 0; first < values.width; first += threads) {
            const int count = min(values.width - first, threads);
            each(count, [&](int i) { room[i] = values[first + i]; });
            once([&] {
                State own = state;
                for (int i = 0; i < count; ++i) step(own, first + i, room[i]);
                state = own;
            });
        }
#else
        for (int i = 0; i < values.width; ++i) step(state, i, values[i]);
#endif
    }

    /// Joins `value(i)` for each i below `count` to `none`. The result must not depend on the order of the joins.
    template <class T, class Value, class Join>
    DAUB_INLINE T reduce([[maybe_unused]] T (&room)[threads], int count, T none, Value value, Join join) const {
#ifdef __CUDA_ARCH__
        static_assert((threads & (threads - 1)) == 0);
        const int own = static_cast<int>(threadIdx.x);
        T joined = none;
        for (int i = own; i < count; i += threads) joined = join(joined, value(i));
        room[own] = joined;
        __syncthreads();
        for (int half = threads / 2; half > 0; half /= 2) {
            if (own < half) room[own] = joined = join(joined, room[own + half]);
            __syncthreads();
        }
        return take(room[0]);
#else
        for (int i = 0; i < count; ++i) none = join(none, value(i));
        return none;
#endif
    }

    /// The first i below `count` with the highest `score(i)`, if that is above `least`; otherwise -1.
    template <class Score>
    DAUB_INLINE int best(Candidate (&room)[threads], int count, float least, Score score) const {
        const auto candidate = [&](int i) { return Candidate{score(i), i}; };
        const auto better = [](Candidate a, Candidate b) { return b.beats(a) ? b : a; };
        return reduce(room, count, Candidate{least, -1}, candidate, better).index;
    }

    /// Puts `count` keys in rising order by Batcher's bitonic network. `count` is a power of two.
    template <class Key>
    DAUB_INLINE void sort(Key* keys, int count) const {
        for (int run = 1; run < count; run *= 2) {
            for (int gap = run; gap > 0; gap /= 2) {
                each(count / 2, [&](int pair) {
                    const int low = 2 * pair - (pair & (gap - 1));
                    const int high = low ^ (gap == run ? 2 * run - 1 : gap);
                    const Key a = keys[low], b = keys[high];
                    if (b < a) keys[low] = b, keys[high] = a;
                });
            }
        }
    }
};

template <class Kernel>
void run_blocks(const void* arguments, int end, int begin, int /*channel*/, int /*first*/) {
    const Kernel kernel = *static_cast<const Kernel*>(arguments);
    typename Kernel::Shared shared;
    for (int item = begin; item < end; ++item) kernel(Block<Kernel::threads>{item}, shared);
}

}  // namespace daub::kernels::inline DAUB_ISA
