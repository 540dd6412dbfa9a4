#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/random.h"

namespace daub::kernels::inline DAUB_ISA {

// Rain falls in slanted lanes, in sheets at several distances. What depends on the lane alone is worked out once a
// frame in a small table, which each row of the picture then reads at its own shift.

struct RainSheet {
    std::uint32_t seed;
    float lane_width;  ///< pixels
    float drop_width;
    float period;  ///< pixels from one drop to the next in a lane
    float length;  ///< of a drop, as a share of the period
    float fallen;  ///< periods
    float opacity;
};

inline constexpr int rain_sheets = 3;
/// Rows of the table a sheet: shifts by fractions of a pixel, which keep slanted drops smooth.
inline constexpr int rain_shifts = 8;

/// Channel 0 is how much of the column a drop covers, and channel 1 where the lane's drop is in its period.
struct RainLanes {
    Output out;
    RainSheet sheets[rain_sheets];
    float density;

    DAUB_INLINE void operator()(Pixel p) const {
        const RainSheet& sheet = sheets[p.y / rain_shifts];
        const F across = (p.center().x + to_float(p.y % rain_shifts) / rain_shifts) / sheet.lane_width;
        const U lane = hash(sheet.seed, to_int(across));
        const F middle = 0.3f + 0.4f * uniform_byte(lane, 0);
        const F covered = saturate(sheet.drop_width * 0.5f + 0.5f - abs(fract(across) - middle) * sheet.lane_width);
        const F opacity = (0.35f + 0.65f * uniform_byte(lane, 1)) * (sheet.opacity * min(sheet.drop_width, 1.f));
        // Speeds are whole 64ths, so that `fallen` can wrap at 64 without a jump.
        const F speed = floor(52.f + 24.f * uniform_byte(lane, 2)) * (1.f / 64);
        out.set(p, Vec2{select(uniform_byte(lane, 3) * 0.999f < density, covered * opacity, 0.f),
                        fract(uniform(hash(lane)) - speed * sheet.fallen)});
    }
};
DAUB_PIXEL_KERNEL(RainLanes)

struct Rain {
    Input in;
    Input lanes;
    Output out;
    RainSheet sheets[rain_sheets];
    float first_shift;
    float shift_per_row;
    float shade;

    DAUB_INLINE void operator()(Pixel p) const {
        const float shift = max(first_shift + to_float(p.y) * shift_per_row, 0.f);
        const int fraction = to_int(fract(shift) * rain_shifts);
        F cover = 0.f;
        for (int index = 0; index < rain_sheets; ++index) {
            const RainSheet& sheet = sheets[index];
            const Vec2 lane = lanes.xy({p.x + to_int(shift), index * rain_shifts + fraction, 0});
            // 0 at a drop's tail and 1 at its head.
            const F along = (fract(lane.y + to_float(p.y) / sheet.period) - (1 - sheet.length)) * (1 / sheet.length);
            cover += lane.x * max(along, 0.f);
        }
        out.set(p, mix(in.at(p), F(shade), min(cover, 1.f)));
    }
};
DAUB_CHANNEL_KERNEL(Rain)

}  // namespace daub::kernels::inline DAUB_ISA
