// The place, size and shape of what a matte selects.
#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/homography.h"
#include "kernels/dialect/kernel.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

/// The matte times 1, x, y, x^2 and y^2, in frame heights from the middle.
struct WeighPlaces {
    static constexpr int channels = 5;
    Input matte;
    Output out;
    Canvas canvas;

    DAUB_INLINE void operator()(Pixel p) const {
        const F weight = saturate(matte.at(p, 0));
        const Vec2 place = canvas.place(p.center());
        out.set(p, Vec3{weight, weight * place.x, weight * place.y});
        out.set(p.in_channel(3), weight * square(place.x));
        out.set(p.in_channel(4), weight * square(place.y));
    }
};
DAUB_PIXEL_KERNEL(WeighPlaces)

/// From the mean of WeighPlaces.
struct Extent {
    float share;  ///< of the picture
    Float2 middle;
    Float2 deviation;

    DAUB_INLINE explicit Extent(const Input& moments) : share(moments.value(0, 0)) {
        const float scale = 1 / max(share, 1e-12f);
        middle = Float2{moments.value(0, 0, 1), moments.value(0, 0, 2)} * scale;
        deviation = {sqrt(max(moments.value(0, 0, 3) * scale - square(middle.x), 0.f)),
                     sqrt(max(moments.value(0, 0, 4) * scale - square(middle.y), 0.f))};
    }
};

/// The characters' height in frame heights, changing slowly. It stays as it was while they are out of sight.
struct MeasureStature {
    Input moments;
    Input before;  ///< 0 at the start
    Output out;
    float aspect;  ///< of the frame
    float keep;

    DAUB_INLINE void operator()(Pixel p) const {
        // A standing figure is about this many deviations high, and a crouching one is judged by its area.
        constexpr float deviations = 3.9f;
        constexpr float by_area = 1.1f;
        constexpr float least_share = 1e-5f;
        const Extent extent(moments);
        const float now =
            clamp(max(deviations * extent.deviation.y, by_area * sqrt(extent.share * aspect)), 0.02f, 2.f);
        const float old = before ? before.value(0, 0) : 0;
        out.set(p, F(extent.share < least_share ? old : old > 0 ? mix(now, old, keep) : now));
    }
};
DAUB_PIXEL_KERNEL(MeasureStature)

/// One Jacobi step towards a solution of Poisson's equation in the matte, whose root has round cross-sections.
struct Swell {
    Input swelling;  ///< 0 if not given
    Input matte;
    Output out;
    float scale;  ///< 4 for a swelling that was found at half the size

    DAUB_INLINE void operator()(Pixel p) const {
        const F around = swelling ? (swelling.near(p, -1, 0) + swelling.near(p, 1, 0)) +
                                        (swelling.near(p, 0, -1) + swelling.near(p, 0, 1))
                                  : F(0.f);
        out.set(p, (around * scale + 1.f) * 0.25f * saturate(matte.at(p)));
    }
};
DAUB_PIXEL_KERNEL(Swell)

/// A vector along the body's normal, whose z is the body's height in this texture's pixels.
struct SlopeOfSwelling {
    Input swelling;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        // Between the 1 that makes a limb a cylinder and the root of 2 that makes a disc a ball.
        constexpr float steepness = 1.3f;
        out.set(p, Vec3{(swelling.near(p, -1, 0) - swelling.near(p, 1, 0)) * (steepness / 2),
                        (swelling.near(p, 0, 1) - swelling.near(p, 0, -1)) * (steepness / 2),
                        sqrt(2.f * swelling.at(p)) + 1e-3f});
    }
};
DAUB_PIXEL_KERNEL(SlopeOfSwelling)

/// Stands the body where it is as tall as a person in metres, so that the materials' own sizes suit it.
struct PlaceBody {
    static constexpr bool is_local = true;
    static constexpr float person = 1.8f;

    Output out;  ///< the depth
    Input matte;
    Input slope;
    Input stature;
    float focal;
    float pixels_a_height;  ///< of the frame, for each of `slope`'s

    DAUB_INLINE void operator()(Pixel p) const {
        const float distance = person * focal / (max(stature.value(0, 0), 0.02f) * to_float(matte.height));
        const F nearer = min(slope.at(p, 2) * (pixels_a_height / focal), F(0.5f));
        out.set(p, select(matte.at(p, 0) > 0.f, (1.f - nearer) * distance, F(sky_depth)));
    }
};
DAUB_PIXEL_KERNEL(PlaceBody)

/// The body's normals, in the world.
struct FaceBody {
    static constexpr bool is_local = true;

    Output out;
    Input slope;
    Input relief;  ///< the picture's brightness, whose detail is pressed into the body
    Matrix3 to_world;
    float relief_scale;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 bump{relief.near(p, -1, 0) - relief.near(p, 1, 0), relief.near(p, 0, 1) - relief.near(p, 0, -1),
                        0.f};
        out.set(p, to_world * normalize(normalize(slope.rgb(p)) + bump * relief_scale));
    }
};
DAUB_PIXEL_KERNEL(FaceBody)

/// A pixel that the matte only grazes has the background's depth and normal. It takes those of the neighbour that is
/// covered most.
struct WidenSurface {
    static constexpr bool is_local = true;

    Input surface;
    Input matte;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Pixel first = p.in_channel(0);
        F most = matte.at(first);
        F value = surface.at(p);
        const M is_grazed = most > 0.f && most < 1.f;
        for (int tap = 0; tap < 9 && any(is_grazed); ++tap) {
            const F cover = matte.near(first, tap % 3 - 1, tap / 3 - 1);
            const M is_better = is_grazed && cover > most;
            value = select(is_better, surface.near(p, tap % 3 - 1, tap / 3 - 1), value);
            most = select(is_better, cover, most);
        }
        out.set(p, value);
    }
};
DAUB_CHANNEL_KERNEL(WidenSurface)

/// Gives the pixels of a matte's edge the colour just outside it. A material that is laid over them then shows no
/// fringe of the colour that it replaces.
struct ClearFringe {
    static constexpr bool is_local = true;
    static constexpr int radius = 2;
    Input picture;
    Input matte;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        // Enough for a pixel with nothing clear near it, as in a veil, to keep its own colour.
        constexpr float own_weight = 1e-3f;
        const F cover = matte.at(p);
        const M is_edge = cover > 0.f && cover < 1.f;
        const Vec3 own = picture.rgb(p);
        if (!any(is_edge)) return out.set(p, own);
        Vec3 sum = own * own_weight;
        F total = own_weight;
        for (int y = -radius; y <= radius; ++y) {
            for (int x = -radius; x <= radius; ++x) {
                const F weight = saturate(1.f - 8.f * matte.near(p, x, y)) / square(to_float(1 + x * x + y * y));
                sum = sum + picture.rgb_near(p, x, y) * weight;
                total += weight;
            }
        }
        out.set(p, select(is_edge, sum / total, own));
    }
};
DAUB_PIXEL_KERNEL(ClearFringe)

}  // namespace daub::kernels::inline DAUB_ISA
