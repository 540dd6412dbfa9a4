#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

inline constexpr int most_lights = 4096;

/// In view space.
struct Light {
    enum class Kind : int { directional, point, spot } kind;
    Float3 position;
    Float3 direction;  ///< in which it shines
    Float3 right;      ///< of its mask, scaled so that the mask spans -1 to 1
    Float3 up;
    Float3 color;
    float range;
    float cos_angle;  ///< from the cone's axis to its side
    float sin_angle;
    float edge_scale;  ///< 1 over the cosines that the cone's soft edge spans
    int mask;          ///< -1 for none
    int casts_shadows;
    int first[3];  ///< the column, row and slice of a box of clusters around its reach
    int last[3];
};

/// A part of the view frustum.
struct Cluster {
    Float3 corners[8];
    Float3 middle;

    /// How far in front of a plane through `origin` all of it lies.
    DAUB_INLINE float clearance(Float3 origin, Float3 normal) const {
        float least = 3e38f;
        DAUB_UNROLL
        for (const Float3& corner : corners) least = min(least, dot(corner - origin, normal));
        return least;
    }

    /// Tries the plane that faces the cluster from the light, and for a spot the one that touches the cone on that
    /// side.
    DAUB_INLINE bool passes_planes(const Light& light, float slack) const {
        const Float3 offset = middle - light.position;
        if (clearance(light.position, normalize(offset)) > light.range + slack) return false;
        if (light.kind != Light::Kind::spot) return true;
        const Float3 aside = offset - light.direction * dot(offset, light.direction);
        if (length(aside) < 0.01f * length(offset)) return clearance(light.position, light.direction * -1.f) <= slack;
        return clearance(light.position, normalize(aside) * light.cos_angle - light.direction * light.sin_angle) <=
               slack;
    }

    /// Takes the cluster for its bounding sphere.
    DAUB_INLINE bool passes_sphere(const Light& light, float slack) const {
        float radius = 0;
        DAUB_UNROLL
        for (const Float3& corner : corners) radius = max(radius, length(corner - middle));
        const Float3 offset = middle - light.position;
        if (length(offset) > radius + light.range + slack) return false;
        const float along = dot(offset, light.direction);
        return light.kind != Light::Kind::spot ||
               length(offset - light.direction * along) * light.cos_angle - along * light.sin_angle <= radius + slack;
    }
};

/// Tiles of the screen, cut into slices that deepen by a constant factor. The first reaches back to the camera.
struct ClusterGrid {
    static constexpr int side = 32;
    static constexpr int slices = 24;

    int columns;
    int rows;
    int words;  ///< of 32 lights each
    float log_near;
    float slices_per_octave;

    template <class T>
    DAUB_INLINE auto slice_of(T depth) const {
        return to_int(clamp((log2(depth) - log_near) * slices_per_octave, 0.f, to_float(slices - 1)));
    }
    DAUB_INLINE int first_word(int column, int row, int slice) const {
        return ((row * columns + column) * slices + slice) * words;
    }

    /// A little too deep, so that rounding puts no pixel outside its cluster.
    DAUB_INLINE Cluster cluster(const Lens& lens, int column, int row, int slice) const {
        const float near = slice == 0 ? 0 : exp2(log_near + to_float(slice) / slices_per_octave) * 0.9999f;
        const float far = exp2(log_near + to_float(slice + 1) / slices_per_octave) * 1.0001f;
        Cluster made{};
        DAUB_UNROLL
        for (int i = 0; i < 8; ++i) {
            const Float2 place{to_float((column + i % 2) * side), to_float((row + i / 2 % 2) * side)};
            made.corners[i] = lens.ray(place) * (i < 4 ? near : far);
            made.middle = made.middle + made.corners[i] * 0.125f;
        }
        return made;
    }
};

enum class Culling : int { planes, spheres, none };

/// Sets a bit for each light that may reach each cluster. An item is 32 lights in the slices of one tile.
struct CullLights {
    Array<const Light> lights;
    Array<std::uint32_t> masks;
    ClusterGrid grid;
    Lens lens;
    Culling culling;

    DAUB_INLINE void operator()(int item) const {
        const int word = item % grid.words;
        const int column = item / grid.words % grid.columns;
        const int row = item / grid.words / grid.columns;
        for (int slice = 0; slice < ClusterGrid::slices; ++slice) masks[grid.first_word(column, row, slice) + word] = 0;
        for (int bit = 0; bit < min(32, lights.width - 32 * word); ++bit) {
            const Light& light = lights[32 * word + bit];
            if (column < light.first[0] || column > light.last[0] || row < light.first[1] || row > light.last[1])
                continue;
            for (int slice = light.first[2]; slice <= light.last[2]; ++slice) {
                if (reaches(light, column, row, slice)) masks[grid.first_word(column, row, slice) + word] |= 1U << bit;
            }
        }
    }

    DAUB_INLINE bool reaches(const Light& light, int column, int row, int slice) const {
        if (culling == Culling::none || light.kind == Light::Kind::directional) return true;
        const Cluster cluster = grid.cluster(lens, column, row, slice);
        const float slack = 1e-3f * light.range + 1e-5f * length(light.position);
        return culling == Culling::planes ? cluster.passes_planes(light, slack) : cluster.passes_sphere(light, slack);
    }
};
DAUB_ITEM_KERNEL(CullLights)

}  // namespace daub::kernels::inline DAUB_ISA
