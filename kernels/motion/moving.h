#pragma once

#include "kernels/motion/overall.h"

namespace daub::kernels::inline DAUB_ISA {

/// Takes the background's overall movement out of the motion, which becomes frame heights. A third channel is 0 in
/// the sky, and for what stays put on the screen while the scene moves, as a HUD does.
struct OwnMotion {
    Input motion;
    Input background;  ///< from the cameras, in place of `overall`
    Input depth;
    Array<const Guess> overall;
    Output out;
    Canvas canvas;
    Float2 scale;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 moved = motion.xy(p) * scale;
        const Vec2 own =
            moved - (background ? background.xy(p) * scale : overall[0].fit.offset(canvas.place(p.center())));
        M counts = dot(moved, moved) > 2e-8f || dot(own, own) < 1e-6f;
        if (depth) counts = counts && depth.at(p) < sky_depth;
        out.set(p, Vec3{clamp(own.x, -2.f, 2.f), clamp(own.y, -2.f, 2.f), select(counts, 1.f, 0.f)});
    }
};
DAUB_PIXEL_KERNEL(OwnMotion)

/// Floors and walls slide against each other when the camera travels. This fits a sloping field to a wide window, in
/// which a character is an outlier, and writes its value and how far samples typically stray from it.
struct LocalParallax {
    Input own;
    Output out;

    static constexpr int radius = 10;

    DAUB_INLINE void operator()(Pixel p) const {
        Vec2 value{0.f, 0.f}, per_x{0.f, 0.f}, per_y{0.f, 0.f};
        F spread = 0.004f;
        for (int round = 0; round < 4; ++round) {
            F total = 1e-6f, miss_sum = 0.f, xx = 0.f, yy = 0.f;
            Vec2 sum{0.f, 0.f}, along_x{0.f, 0.f}, along_y{0.f, 0.f}, middle{0.f, 0.f};
            for (int dy = -radius; dy <= radius; dy += 2) {
                for (int dx = -radius; dx <= radius; dx += 2) {
                    const Float2 at{to_float(dx), to_float(dy)};
                    const Vec2 moved = own.xy_near(p, dx, dy);
                    const F miss = length(moved - value - per_x * at.x - per_y * at.y);
                    const F weight = (own.near(p.in_channel(2), dx, dy) + 0.01f) / (miss + spread * 0.5f);
                    total += weight, miss_sum += miss * weight, xx += weight * (at.x * at.x),
                        yy += weight * (at.y * at.y);
                    sum = sum + moved * weight, middle = middle + at * weight;
                    along_x = along_x + moved * (weight * at.x), along_y = along_y + moved * (weight * at.y);
                }
            }
            middle = middle / total;
            per_x = (along_x - sum * middle.x) / (xx - middle.x * middle.x * total + total * 2.f);
            per_y = (along_y - sum * middle.y) / (yy - middle.y * middle.y * total + total * 2.f);
            value = sum / total - per_x * middle.x - per_y * middle.y;
            spread = miss_sum / total + 1e-4f;
        }
        out.set(p, Vec3{value.x, value.y, spread});
    }
};
DAUB_PIXEL_KERNEL(LocalParallax)

struct SelectMoving {
    Input own;
    Input parallax;
    Input scene;  ///< below 1 near a HUD, which holds back the flow round it
    Output out;
    float slowest;  ///< frame heights a frame
    float spreads;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 field = parallax ? parallax.rgb(p) : Vec3{0.f, 0.f, 0.f};
        const F clear = scene ? saturate(scene.at(p) * 8.f - 7.f) : F(1.f);
        const F speed = length(own.xy(p) - Vec2{field.x, field.y}) / (slowest + field.z * spreads);
        out.set(p, ease(speed * 2.f - 1.5f) * own.at(p, 2) * clear);
    }
};
DAUB_PIXEL_KERNEL(SelectMoving)

/// After a blur, this drops specks and closes holes.
struct FirmUp {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, smoothstep(0.4f, 0.6f, in.at(p))); }
};
DAUB_PIXEL_KERNEL(FirmUp)

}  // namespace daub::kernels::inline DAUB_ISA
