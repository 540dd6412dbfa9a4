#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/random.h"

namespace daub::kernels::inline DAUB_ISA {

/// Simplex noise from about -1 to 1. Each axis of the texture goes once round a circle, and the two circles make a
/// torus in four dimensions, where it is not stretched as one in three would be.
struct TorusSimplex {
    Output out;
    std::uint32_t seed;
    float cells;
    int octaves;
    float roughness;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 turns = p.center() / Float2{to_float(out.width), to_float(out.height)};
        const F circles[4] = {cos_turns(turns.x), sin_turns(turns.x), cos_turns(turns.y), sin_turns(turns.y)};
        F sum = 0.f;
        float radius = cells / two_pi, weight = 1;
        for (int octave = 0; octave < octaves; ++octave, radius *= 2, weight *= roughness)
            sum += noise(hash(seed, octave), circles, radius) * weight;
        out.set(p, sum * 0.5f + 0.5f);
    }

    DAUB_INLINE static F noise(std::uint32_t seed, const F (&circles)[4], float radius) {
        constexpr float skew = 0.309016994f, unskew = 0.138196601f;
        F at[4], cell[4], rank[4];
        DAUB_UNROLL
        for (int i = 0; i < 4; ++i) at[i] = circles[i] * radius + uniform_byte(seed, i) * 8;
        const F lean = (at[0] + at[1] + at[2] + at[3]) * skew;
        DAUB_UNROLL
        for (int i = 0; i < 4; ++i) cell[i] = floor(at[i] + lean);
        const F back = (cell[0] + cell[1] + cell[2] + cell[3]) * unskew;
        DAUB_UNROLL
        for (int i = 0; i < 4; ++i) at[i] = at[i] - cell[i] + back, rank[i] = 0.f;
        // The simplex's corners are reached by stepping along the axes in the order of their coordinates.
        DAUB_UNROLL
        for (int pair = 0; pair < 16; ++pair) {
            const int i = pair / 4, j = pair % 4;
            if (i >= j) continue;
            const F ahead = select(at[i] > at[j], 1.f, 0.f);
            rank[i] += ahead;
            rank[j] += 1.f - ahead;
        }
        F sum = 0.f;
        for (int corner = 0; corner < 5; ++corner) {
            U bits = seed;
            F offset[4];
            DAUB_UNROLL
            for (int i = 0; i < 4; ++i) {
                const F step = select(rank[i] >= to_float(4 - corner), 1.f, 0.f);
                offset[i] = at[i] - step + to_float(corner) * unskew;
                bits = hash(bits, to_int(cell[i] + step));
            }
            F distance = 0.f, slope = 0.f;
            DAUB_UNROLL
            for (int i = 0; i < 4; ++i)
                distance += square(offset[i]), slope += offset[i] * (uniform_byte(bits, i) * 2.f - 1.f);
            sum += square(square(max(0.5f - distance, 0.f))) * slope;
        }
        return sum * 80.f;
    }
};
DAUB_PIXEL_KERNEL(TorusSimplex)

}  // namespace daub::kernels::inline DAUB_ISA
