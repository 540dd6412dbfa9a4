#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// How much of each pixel is the HUD's. `codes` is 1 where it is certain, and 0.5 where it may be. There a pixel
/// belongs to the HUD as far as it differs from the scene that was filled in behind it, which finds the edge at full
/// size.
struct CoverHud {
    Input codes;
    Input picture;
    Input scene;
    Output out;

    static constexpr float noise = 0.03f;
    static constexpr float clear_difference = 0.11f;

    DAUB_INLINE void operator()(Pixel p) const {
        const F code = codes.at(p);
        const Vec3 apart = picture.rgb(p) - scene.rgb(p);
        const F difference = max(max(abs(apart.x), abs(apart.y)), abs(apart.z));
        const F differs = saturate((difference - noise) * (1 / (clear_difference - noise)));
        out.set(p, max(saturate((code - 0.6f) * 4.f), saturate(code * 4.f) * differs));
    }
};
DAUB_PIXEL_KERNEL(CoverHud)

/// Gives back the picture's own colour where a style has left the filled-in scene as it was.
struct UndoFilling {
    Input result;
    Input scene;
    Input picture;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 after = result.rgb(p);
        const Vec3 before = scene.rgb(p);
        const M is_unchanged = before.x == after.x && before.y == after.y && before.z == after.z;
        out.set(p, any(is_unchanged) ? select(is_unchanged, picture.rgb(p), after) : after);
    }
};
DAUB_PIXEL_KERNEL(UndoFilling)

}  // namespace daub::kernels::inline DAUB_ISA
