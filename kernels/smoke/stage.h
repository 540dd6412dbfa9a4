#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/dialect/homography.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

// The plane that the characters move in, and how the camera's movement shifts it in the picture.

/// A cloud of points by its mean and covariance.
struct Cloud {
    float weight;
    Float3 mean;
    Matrix3 spread;

    DAUB_INLINE void add(const Cloud& other) {
        const float total = weight + other.weight;
        if (!(other.weight > 0)) return;
        const float share = other.weight / total;
        const Float3 step = other.mean - mean;
        const Float3 between = step * (share * (1 - share));
        spread = {mix(spread.x, other.spread.x, share) + between * step.x,
                  mix(spread.y, other.spread.y, share) + between * step.y,
                  mix(spread.z, other.spread.z, share) + between * step.z};
        mean = mean + step * share;
        weight = total;
    }
};

/// The characters' surface points in one column of the picture, in the world. Far ones count less, since a matte's
/// edge may catch the background.
struct ColumnClouds {
    Input matte;
    Input depth;
    Array<Cloud> clouds;
    Lens lens;

    DAUB_INLINE void operator()(int x) const {
        Cloud cloud{};
        for (int y = 0; y < matte.height; ++y) {
            const float z = depth.value(x, y);
            if (!(matte.value(x, y) > 0.5f && z > 1e-6f && z < sky_depth)) continue;
            cloud.add({1 / square(z),
                       lens.to_world * (lens.ray(Float2{to_float(x) + 0.5f, to_float(y) + 0.5f}) * z) + lens.position,
                       {}});
        }
        clouds[x] = cloud;
    }
};
DAUB_ITEM_KERNEL(ColumnClouds)

/// State. The plane holds the points p for which dot(normal, p) is `offset`.
struct Stage {
    Cloud path;  ///< where smoke has lately been left
    Float3 normal;
    float offset;
};

/// Fits the plane to the characters' recent path while they give off smoke, and then leaves it where it is.
struct FitStage {
    Array<const Cloud> clouds;  ///< none while no smoke is given off
    Array<Stage> stage;
    Lens lens;
    float keep;
    Float3 first_normal;  ///< of the plane that holds until there is a path
    float first_offset;

    static constexpr int threads = 256;

    struct Shared {
        Cloud columns[threads];
        Cloud seen;
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        block.once([&] { shared.seen = {}; });
        block.fold(shared.seen, shared.columns, clouds,
                   [](Cloud& seen, int /*x*/, const Cloud& column) { seen.add(column); });
        block.once([&] { fit(shared.seen); });
    }

    DAUB_INLINE void fit(Cloud seen) const {
        Stage& now = stage[0];
        if (dot(now.normal, now.normal) == 0) now.normal = first_normal, now.offset = first_offset;
        now.path.weight *= keep;
        if (!(seen.weight > 0)) return;
        seen.weight = 1;
        now.path.add(seen);

        // Depth against the two directions across the view. The ridge keeps a path along the view from turning the
        // plane edge-on.
        const Matrix3& spread = now.path.spread;
        const Float3 right = lens.to_view.x, up = lens.to_view.y, back = lens.to_view.z;
        const float ridge =
            0.01f * (dot(right, spread * right) + dot(up, spread * up)) + 0.1f * dot(back, spread * back) + 1e-12f;
        const float xx = dot(right, spread * right) + ridge, xy = dot(right, spread * up),
                    yy = dot(up, spread * up) + ridge;
        const float xz = dot(right, spread * back), yz = dot(up, spread * back);
        const float inverse = 1 / max(xx * yy - xy * xy, 1e-30f);
        now.normal = back - right * clamp((yy * xz - xy * yz) * inverse, -1.5f, 1.5f) -
                     up * clamp((xx * yz - xy * xz) * inverse, -1.5f, 1.5f);
        now.offset = dot(now.normal, now.path.mean);
    }
};
DAUB_BLOCK_KERNEL(FitStage)

/// Both lenses are for a picture one unit high.
struct StageMovement {
    Array<const Stage> stage;
    Array<Guess> movement;
    Lens lens;
    Lens previous;

    DAUB_INLINE void operator()(int /*item*/) const {
        const Float3 x = seen_before({1 / lens.focal.x, 0, 0}), y = seen_before({0, -1 / lens.focal.y, 0}),
                     middle = seen_before({0, 0, -1});
        const float scale = 1 / max(middle.z, 1e-3f);
        movement[0] = {{Float3{x.x, y.x, middle.x} * scale - Float3{1, 0, 0},
                        Float3{x.y, y.y, middle.y} * scale - Float3{0, 1, 0}, Float2{x.z, y.z} * scale},
                       0};
    }

    /// Where the previous camera saw the point of the plane along a ray, before the division by z. Linear in the ray.
    DAUB_INLINE Float3 seen_before(Float3 ray) const {
        const Float3 direction = lens.to_world * ray;
        const float gap = stage[0].offset - dot(stage[0].normal, lens.position);
        // A plane that is not ahead of the camera counts as infinitely far.
        const bool ahead = gap * dot(stage[0].normal, lens.to_view.z) < -1e-6f;
        const float nearness = ahead ? dot(stage[0].normal, direction) / gap : 0;
        const Float3 view = previous.to_view * (direction + (lens.position - previous.position) * nearness);
        return {view.x * previous.focal.x, -view.y * previous.focal.y, -view.z};
    }
};
DAUB_ITEM_KERNEL(StageMovement)

}  // namespace daub::kernels::inline DAUB_ISA
