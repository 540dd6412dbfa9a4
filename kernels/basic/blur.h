#pragma once

#include "kernels/dialect/span_kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// A symmetric filter along one line, with `weights[i]` at i steps to either side.
struct Blur {
    static constexpr bool keeps_zeros = true;
    static constexpr int most_taps = 32;

    Input in;
    Output out;
    Float2 step;
    bool on_pixels;
    int radius;
    float weights[most_taps + 1];

    /// Finding a tap's row costs more than reading it, so on the CPU several vectors share each.
    static constexpr int vectors = widest_span == 1 ? 1 : 8;

    DAUB_INLINE void operator()(int first, int y, int count) const {
        const int beyond_apron = max(radius * to_int(abs(step.x)) - readable_apron, 0);
        const int last_unclamped = min(first + count, in.width - beyond_apron) - vectors * lane_count;
        for (int x = first; x < first + count;) {
            const bool unclamped = on_pixels && x >= beyond_apron && x <= last_unclamped;
            if (unclamped && vectors > 1) {
                const int end = x + ((last_unclamped - x) / (vectors * lane_count) + 1) * (vectors * lane_count);
                for (int channel = 0; channel < in.channels; ++channel) sum_run({x, y, channel}, end);
                x = end;
                continue;
            }
            if (unclamped && is_far_from_top_and_bottom(y)) {
                in.channels == 3 ? sum_by_steps<3>(x, y, 0) : sum_each_by_steps(x, y);
            } else if (unclamped) {
                for (int channel = 0; channel < in.channels; ++channel) sum_unclamped({x, y, channel});
            } else {
                sum_clamped({x, y, 0});
            }
            x += lane_count;
        }
    }

    DAUB_INLINE bool is_far_from_top_and_bottom(int y) const {
        const int reach = radius * to_int(abs(step.y));
        return in.row_mask < 0 && y >= reach && y + reach < in.height;
    }

    /// A GPU thread has one pixel, so it shares each tap's address and weight among the channels instead.
    template <int count>
    DAUB_INLINE void sum_by_steps(int x, int y, int first) const {
        const int stride = to_int(step.y) * in.row_stride + to_int(step.x);
        const float* middles[count];
        F sums[count];
        DAUB_UNROLL
        for (int k = 0; k < count; ++k) middles[k] = in.row(y, first + k) + x, sums[k] = 0.f;
        for (int i = radius; i > 0; --i) {
            DAUB_UNROLL
            for (int k = 0; k < count; ++k)
                sums[k] += (load(middles[k], stride * i) + load(middles[k], -stride * i)) * weights[i];
        }
        DAUB_UNROLL
        for (int k = 0; k < count; ++k) out.set({x, y, first + k}, sums[k] + load(middles[k], 0) * weights[0]);
    }

    DAUB_INLINE void sum_each_by_steps(int x, int y) const {
        for (int channel = 0; channel < in.channels; ++channel) sum_by_steps<1>(x, y, channel);
    }

    DAUB_INLINE const float* line(Pixel p, int steps) const {
        return in.row(p.y + to_int(step.y) * steps, p.channel) + to_int(step.x) * steps;
    }

    DAUB_INLINE void sum_unclamped(Pixel p) const {
        F total = 0.f;
        for (int i = radius; i > 0; --i) total += (load(line(p, i), p.x) + load(line(p, -i), p.x)) * weights[i];
        out.set(p, total + in.at(p) * weights[0]);
    }

    /// From `p` to `end`, which is a whole number of `vectors` further.
    DAUB_INLINE void sum_run(Pixel p, int end) const {
        const float* after[most_taps + 1];
        const float* before[most_taps + 1];
        for (int i = radius; i > 0; --i) after[i] = line(p, i), before[i] = line(p, -i);
        const float* middle = line(p, 0);
        float* result = out.row(p.y, p.channel);
        for (int x = p.x; x < end; x += vectors * lane_count) {
            F sums[vectors];
            DAUB_UNROLL
            for (F& total : sums) total = 0.f;
            for (int i = radius; i > 0; --i) {
                DAUB_UNROLL
                for (int k = 0; k < vectors; ++k)
                    sums[k] += (load(after[i] + x, k * lane_count) + load(before[i] + x, k * lane_count)) * weights[i];
            }
            DAUB_UNROLL
            for (int k = 0; k < vectors; ++k)
                store(result + x, k * lane_count, sums[k] + load(middle + x, k * lane_count) * weights[0]);
        }
    }

    DAUB_INLINE void sum_clamped(Pixel p) const {
        // Each axis gets a loop of its own, free of the other's clamping.
        if (on_pixels && step.y == 0) {
            sum(p, Across{to_int(step.x)});
        } else if (on_pixels && step.x == 0) {
            sum(p, Down{to_int(step.y)});
        } else {
            sum(p, step);
        }
    }

    template <class Step>
    DAUB_INLINE void sum(Pixel p, Step along) const {
        F sums[3] = {0.f, 0.f, 0.f};
        for (int i = radius; i > 0; --i) {
            for (int channel = 0; channel < 3; ++channel) {
                if (channel < in.channels)
                    sums[channel] +=
                        (tap(p.in_channel(channel), along, i) + tap(p.in_channel(channel), along, -i)) * weights[i];
            }
        }
        for (int channel = 0; channel < 3; ++channel) {
            if (channel < in.channels) out.set(p.in_channel(channel), sums[channel] + in.at(p, channel) * weights[0]);
        }
    }

    struct Across {
        int pixels;
    };
    struct Down {
        int pixels;
    };
    DAUB_INLINE F tap(Pixel p, Across along, int steps) const { return in.near(p, along.pixels * steps, 0); }
    DAUB_INLINE F tap(Pixel p, Down along, int steps) const {
        return in.at({p.x, p.y + along.pixels * steps, p.channel});
    }
    DAUB_INLINE F tap(Pixel p, Float2 along, int steps) const {
        return in.near(p, tap_at(along.x * to_float(steps), along.y * to_float(steps)));
    }
};
DAUB_SPAN_KERNEL(Blur)

}  // namespace daub::kernels::inline DAUB_ISA
