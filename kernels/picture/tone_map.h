#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// PQ or HLG to linear SDR light in which 1 is the brightest (ITU-R BT.2100).
struct ToneMap {
    Input in;
    Output out;
    bool hlg;
    float peak_nits;
    Matrix3 to_bt709;

    /// HDR's diffuse white (ITU-R BT.2408).
    static constexpr float white_nits = 203;
    /// Light below this is left as it is.
    static constexpr float knee = 0.5f;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 light = to_bt709 * (nits(saturate(in.rgb(p))) * (1 / white_nits));
        const Vec3 rgb{max(light.x, 0.f), max(light.y, 0.f), max(light.z, 0.f)};
        // Scaling all three channels alike keeps the hue. The shoulder has slope 1 at the knee and reaches 1 at the
        // peak.
        const F top = max(brightest(rgb), knee);
        const float bend = 1 / (1 - knee) - 1 / (max(peak_nits / white_nits, 1.f) - knee);
        const F mapped = knee + (top - knee) / (1.f + (top - knee) * bend);
        out.set(p, rgb * (min(mapped, 1.f) / top));
    }

    DAUB_INLINE Vec3 nits(Vec3 signal) const {
        if (!hlg) return {pq_nits(signal.x), pq_nits(signal.y), pq_nits(signal.z)};
        const Vec3 scene{hlg_scene(signal.x), hlg_scene(signal.y), hlg_scene(signal.z)};
        return scene * (pow(dot(scene, Float3{0.2627f, 0.678f, 0.0593f}), 0.2f) * 1000.f);
    }

    static DAUB_INLINE F pq_nits(F signal) {
        const F root = pow(signal, 1 / 78.84375f);
        return pow((root - 0.8359375f) / (18.8515625f - 18.6875f * root), 1 / 0.1593017578f) * 10000.f;
    }

    static DAUB_INLINE F hlg_scene(F signal) {
        const F bright = (exp((signal - 0.55991073f) * (1 / 0.17883277f)) + 0.28466892f) * (1.f / 12);
        return select(signal <= 0.5f, signal * signal * (1.f / 3), bright);
    }
};
DAUB_PIXEL_KERNEL(ToneMap)

}  // namespace daub::kernels::inline DAUB_ISA
