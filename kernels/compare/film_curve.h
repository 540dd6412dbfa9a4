#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// Narkowicz's fit of the ACES tone curve, which HDR-FLIP looks through: x (a x + b) / (x (c x + d) + e), where x is
/// the light times `gain`.
struct FilmCurve {
    static constexpr float gain = 0.6f, a = 2.51f, b = 0.03f, c = 2.43f, d = 0.59f, e = 0.14f;
    /// The curve is white long before this, and the squares cannot overflow.
    static constexpr float brightest = 1e4f;

    Input in;
    Output out;
    float exposure;

    DAUB_INLINE void operator()(Pixel p) const {
        // Negative light goes through the same formula, which has no pole, so that a change in it shows.
        const F x = min(max(in.at(p) * (exposure * gain), F(-brightest)), F(brightest));
        out.set(p, saturate(x * (x * a + b) / (x * (x * c + d) + e)));
    }
};
DAUB_CHANNEL_KERNEL(FilmCurve)

}  // namespace daub::kernels::inline DAUB_ISA
