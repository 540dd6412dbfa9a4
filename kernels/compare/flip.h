#pragma once

#include "kernels/dialect/color.h"
#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

// Andersson, Nilsson, Akenine-Moller, Oskarsson, Astrom and Fairchild, "FLIP: A Difference Evaluator for Alternating
// Images" (2020). XYZ is relative to the D65 white throughout.

template <class T>
DAUB_INLINE Vector3<T> relative_xyz(Vector3<T> light) {
    return Matrix3{{0.4338735f, 0.3762231f, 0.1899034f},
                   {0.2126390f, 0.7151687f, 0.0721923f},
                   {0.0177500f, 0.1094476f, 0.8728024f}} *
           light;
}

/// Luminance and two opponent channels, which are linear and so can be filtered.
struct ToOpponents {
    Input in;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 xyz = relative_xyz(to_linear(in.rgb(p)));
        out.set(p, Vec3{xyz.y, xyz.x - xyz.y, xyz.y - xyz.z});
    }
};
DAUB_PIXEL_KERNEL(ToOpponents)

template <class T>
DAUB_INLINE T lab_curve(T x) {
    return select(x > 0.008856452f, pow(x, 1.f / 3), x * 7.787037f + 4.f / 29);
}

/// CIELAB, with less colour in the dark, as Hunt found.
template <class T>
DAUB_INLINE Vector3<T> hunt_lab(Vector3<T> light) {
    const Vector3<T> xyz = relative_xyz(light);
    const T y = lab_curve(xyz.y), lightness = y * 116.f - 16.f;
    return {lightness, (lab_curve(xyz.x) - y) * 5.f * lightness, (y - lab_curve(xyz.z)) * 2.f * lightness};
}

/// HyAB, compressed.
template <class T>
DAUB_INLINE T color_distance(Vector3<T> a, Vector3<T> b) {
    return pow(abs(a.x - b.x) + length(Vector2<T>{a.y - b.y, a.z - b.z}), 0.7f);
}

/// One picture as the eye resolves it.
struct Perceived {
    Input luminance, red_green, blue_yellow;
    Input edge_x, edge_y, point_x, point_y;

    DAUB_INLINE Vec3 color(Pixel p) const {
        const F y = luminance.at(p);
        const Matrix3 to_light{{3.0803990f, -1.5373832f, -0.5430159f},
                               {-0.9212234f, 1.8759675f, 0.0452559f},
                               {0.0528739f, -0.2039770f, 1.1511030f}};
        return hunt_lab(saturate(to_light * Vec3{y + red_green.at(p), y, y - blue_yellow.at(p)}));
    }
    DAUB_INLINE Vec2 features(Pixel p) const {
        return {length(Vec2{edge_x.at(p), edge_y.at(p)}), length(Vec2{point_x.at(p), point_y.at(p)})};
    }
};

struct FlipError {
    Perceived a, b;
    Output out;
    float largest_distance;  ///< from green to blue

    DAUB_INLINE void operator()(Pixel p) const {
        const F distance = color_distance(a.color(p), b.color(p)) / largest_distance;
        const F color = select(distance < 0.4f, distance * (0.95f / 0.4f), 0.95f + (distance - 0.4f) * (0.05f / 0.6f));
        const Vec2 change = a.features(p) - b.features(p);
        out.set(p, pow(color, 1.f - sqrt(max(abs(change.x), abs(change.y)) * 0.70710678f)));
    }
};
DAUB_PIXEL_KERNEL(FlipError)

}  // namespace daub::kernels::inline DAUB_ISA
