#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/mesh.h"
#include "kernels/dialect/view.h"

namespace daub::kernels::inline DAUB_ISA {

/// The triangle that each lane shows, and where on it.
class Fragment {
public:
    /// `drawn` is from the rasteriser, which took `posed` through `lens`.
    DAUB_INLINE Fragment(const Input& drawn, const Array<const Triangle>& triangles, const Array<const Posed>& posed,
                         const Lens& lens, Pixel p)
        : exists(drawn.at(p, 1) >= 0.f),
          number_(max(to_int(drawn.at(p, 1)), 0)),
          is_one_(!any(number_ != reinterpret_bits<int>(number_))) {
        const int* fields = &triangles[0].corners[0];
        for (int i = 0; i < 3; ++i) corners_[i] = fetch(fields + i, number_ * 4);
        node = fetch(fields + 3, number_ * 4);
        const Vec3 first = corner(posed, &Posed::position, 0);
        const Vec3 to_second = corner(posed, &Posed::position, 1) - first;
        const Vec3 to_third = corner(posed, &Posed::position, 2) - first;
        const Vec3 ray = lens.to_world * lens.ray(p.center());
        const Vec3 aside = cross(ray, lens.position - first);
        const F inverse = 1.f / dot(ray, cross(to_second, to_third));
        // Snapping may put a pixel just outside a sliver.
        second_ = clamp(dot(aside, to_third) * inverse, -0.5f, 1.5f);
        third_ = clamp(-dot(aside, to_second) * inverse, -0.5f, 1.5f);
    }

    template <class Item>
    DAUB_INLINE Vec3 blend(const Array<const Item>& items, Float3 Item::* field) const {
        const Vec3 first = corner(items, field, 0);
        return first + (corner(items, field, 1) - first) * second_ + (corner(items, field, 2) - first) * third_;
    }

    /// The UVs and their scale, which follow each other in a vertex.
    DAUB_INLINE Vec3 blend_uv(const Array<const Vertex>& vertices) const {
        const Vec3 first = three<Vertex>(&vertices[0].uv.x, 0);
        return first + (three<Vertex>(&vertices[0].uv.x, 1) - first) * second_ +
               (three<Vertex>(&vertices[0].uv.x, 2) - first) * third_;
    }

    M exists;
    I node;

private:
    DAUB_INLINE I fetch(const int* base, I index) const {
        return is_one_ ? I(base[reinterpret_bits<int>(index)]) : gather(base, index);
    }
    DAUB_INLINE F fetch(const float* base, I index) const {
        return is_one_ ? F(base[reinterpret_bits<int>(index)]) : gather(base, index);
    }

    template <class Item>
    DAUB_INLINE Vec3 three(const float* base, int which) const {
        const I index = corners_[which] * static_cast<int>(sizeof(Item) / sizeof(float));
        return {fetch(base, index), fetch(base + 1, index), fetch(base + 2, index)};
    }
    template <class Item>
    DAUB_INLINE Vec3 corner(const Array<const Item>& items, Float3 Item::* field, int which) const {
        return three<Item>(&(items[0].*field).x, which);
    }

    I number_;
    bool is_one_;  ///< all lanes show the same triangle, so nothing need be gathered
    I corners_[3];
    F second_;
    F third_;
};

DAUB_INLINE F drawn_depth(const Input& drawn, Pixel p) {
    return select(drawn.at(p, 1) >= 0.f, clamp(1.f / drawn.at(p, 0), 1e-6f, 0.99f * sky_depth), F(sky_depth));
}

struct SceneDepth {
    Input drawn;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, drawn_depth(drawn, p)); }
};
DAUB_PIXEL_KERNEL(SceneDepth)

/// A node's id is its number plus 1.
struct SceneIds {
    Input drawn;
    Input depth;  ///< the footage's, which may show something in front
    Array<const Triangle> triangles;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F number = drawn.at(p, 1);
        const M seen = number >= 0.f && (depth ? depth.at(p, 0) : F(sky_depth)) >= 0.97f * drawn_depth(drawn, p);
        out.set(p, select(seen, to_float(gather(&triangles[0].node, max(to_int(number), 0) * 4) + 1), F(0.f)));
    }
};
DAUB_PIXEL_KERNEL(SceneIds)

/// Normals, or with two channels motion. Where the scene has nothing, or the footage shows something else, `other`
/// stands.
struct SceneSurfaces {
    Output out;
    Input drawn;
    Input depth;
    Input other;
    Array<const Triangle> triangles;
    Array<const Posed> posed;
    Lens lens;
    Lens previous;

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = drawn_depth(drawn, p);
        const M seen = z < sky_depth && abs(depth.at(p, 0) - z) <= 0.03f * z;
        if (!any(seen)) return out.channels == 2 ? out.set(p, other.xy(p)) : out.set(p, other.rgb(p));
        const Fragment fragment(drawn, triangles, posed, lens, p);
        if (out.channels == 2) {
            const Vec2 was =
                previous.project(previous.to_view * (fragment.blend(posed, &Posed::previous) - previous.position));
            const Vec2 is = lens.project(lens.to_view * (fragment.blend(posed, &Posed::position) - lens.position));
            out.set(
                p, select(seen, Vec2{clamp(was.x - is.x, -1e6f, 1e6f), clamp(was.y - is.y, -1e6f, 1e6f)}, other.xy(p)));
            return;
        }
        const Vec3 blended = normalize(fragment.blend(posed, &Posed::normal));
        const Vec3 normal = select(dot(blended, blended) > 0.5f, blended, other.rgb(p));
        const M is_back = dot(normal, normalize(lens.to_world * lens.ray(p.center()))) > 0.25f;
        out.set(p, select(seen, normal * select(is_back, -1.f, 1.f), other.rgb(p)));
    }
};
DAUB_PIXEL_KERNEL(SceneSurfaces)

/// Where something was drawn, and where that is in front of what the footage shows.
struct MarkMisfits {
    Input drawn;
    Input depth;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = drawn_depth(drawn, p);
        out.set(p, Vec2{select(z < sky_depth, 1.f, 0.f),
                        select(z < sky_depth && 1.03f * z < (depth ? depth.at(p, 0) : z), 1.f, 0.f)});
    }
};
DAUB_PIXEL_KERNEL(MarkMisfits)

/// 1 where something was drawn, unless the scene has something else well in front of it.
struct DrawnMask {
    Input drawn;
    Input depth;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F z = drawn_depth(drawn, p);
        out.set(p, select(z < sky_depth && depth.at(p, 0) > 0.9f * z, 1.f, 0.f));
    }
};
DAUB_PIXEL_KERNEL(DrawnMask)

}  // namespace daub::kernels::inline DAUB_ISA
