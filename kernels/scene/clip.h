#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/mesh.h"

namespace daub::kernels::inline DAUB_ISA {

/// A place in the picture is x / w, y / w, and of two surfaces there the one with the larger key / w is seen.
struct ClipVertex {
    float x, y, w, key;
};

/// In 256ths of a pixel. Whole numbers make the edges exact, so no pixel is missed or drawn twice.
struct ScreenVertex {
    int x, y;
    float nearness;
    int outside;  ///< a bit for each plane that it is beyond: those to clip by, then the picture's sides
};

struct Projection {
    static constexpr int planes = 5;
    static constexpr int needs_clipping = (1 << planes) - 1;
    /// Pixels. Only beyond this are triangles cut, to keep their corners within 25 bits.
    static constexpr float guard = 65536;

    Float3 origin;
    Float3 to_x, to_y, to_w, to_key;
    ClipVertex offset;
    float near;
    Float2 size;

    DAUB_INLINE ClipVertex clip(Float3 point) const {
        const Float3 p = point - origin;
        return {dot(p, to_x) + offset.x, dot(p, to_y) + offset.y, dot(p, to_w) + offset.w, dot(p, to_key) + offset.key};
    }

    DAUB_INLINE float inside(const ClipVertex& v, int plane) const {
        if (plane == 0) return v.w - near;
        return guard * v.w + (plane < 3 ? v.x : v.y) * (plane % 2 == 0 ? -1.f : 1.f);
    }

    DAUB_INLINE ScreenVertex screen(const ClipVertex& v) const {
        int outside =
            (v.x < 0 ? 32 : 0) | (v.y < 0 ? 64 : 0) | (v.x > size.x * v.w ? 128 : 0) | (v.y > size.y * v.w ? 256 : 0);
        DAUB_UNROLL
        for (int plane = 0; plane < planes; ++plane) outside |= inside(v, plane) >= 0 ? 0 : 1 << plane;
        const float inverse = 1 / max(v.w, near);
        return {to_int(round(clamp(v.x * inverse, -guard, guard) * 256)),
                to_int(round(clamp(v.y * inverse, -guard, guard) * 256)), v.key * inverse, outside};
    }
};

struct ProjectVertices {
    Array<const Posed> in;
    Array<ScreenVertex> out;
    Projection projection;

    DAUB_INLINE void operator()(int index) const {
        out[index] = projection.screen(projection.clip(in[index].position));
    }
};
DAUB_ITEM_KERNEL(ProjectVertices)

/// Triangles as a camera or a light sees them.
struct ProjectedMesh {
    Array<const Triangle> triangles;
    Array<const Posed> posed;
    Array<const ScreenVertex> screen;
    Projection projection;

    /// Calls `visit` with the triangle, or with each piece of what clipping leaves of it.
    template <class Visit>
    DAUB_INLINE void each_piece(int index, Visit visit) const {
        const Triangle triangle = triangles[index];
        const ScreenVertex a = screen[triangle.corners[0]];
        const ScreenVertex b = screen[triangle.corners[1]];
        const ScreenVertex c = screen[triangle.corners[2]];
        if ((a.outside & b.outside & c.outside) != 0) return;
        if (((a.outside | b.outside | c.outside) & Projection::needs_clipping) == 0) return visit(a, b, c);
        constexpr int most = 3 + Projection::planes;
        ClipVertex polygon[most];
        int count = 3;
        for (int i = 0; i < 3; ++i) polygon[i] = projection.clip(posed[triangle.corners[i]].position);
        for (int plane = 0; plane < Projection::planes; ++plane) {
            ClipVertex kept[2 * most];
            int made = 0;
            for (int i = 0; i < count; ++i) {
                const ClipVertex from = polygon[i];
                const ClipVertex to = polygon[i + 1 < count ? i + 1 : 0];
                const bool stays = projection.inside(from, plane) >= 0;
                if (stays) kept[made++] = from;
                if (stays != (projection.inside(to, plane) >= 0))
                    kept[made++] = stays ? cut(from, to, plane) : cut(to, from, plane);
            }
            count = min(made, most);
            for (int i = 0; i < count; ++i) polygon[i] = kept[i];
        }
        for (int i = 2; i < count; ++i)
            visit(projection.screen(polygon[0]), projection.screen(polygon[i - 1]), projection.screen(polygon[i]));
    }

    /// Always from the inside out, so that both triangles on an edge cut it in the same place.
    DAUB_INLINE ClipVertex cut(const ClipVertex& in, const ClipVertex& out, int plane) const {
        const float share =
            projection.inside(in, plane) / (projection.inside(in, plane) - projection.inside(out, plane));
        return {mix(in.x, out.x, share), mix(in.y, out.y, share),
                plane == 0 ? projection.near : mix(in.w, out.w, share), mix(in.key, out.key, share)};
    }
};

}  // namespace daub::kernels::inline DAUB_ISA
