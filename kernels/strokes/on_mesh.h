#pragma once

#include "kernels/strokes/direction.h"
#include "kernels/strokes/mesh_clusters.h"

namespace daub::kernels::inline DAUB_ISA {

struct NodeBrush {
    Float3 long_axis;  ///< at rest; 0 if it is about as long every way
    int map;           ///< -1 for none
};

struct LayMeshStrokes {
    Array<Stroke> out;
    Array<const ClusterDemand> demands;
    Array<const int> starts;
    Array<const Pool> pool;
    Array<const Vertex> vertices;
    Array<const NodeBrush> brushes;
    MeshClusters mesh;
    Palette palette;
    Input depth;
    Input guides;
    Input sharp;  ///< the picture
    Input maps[16];
    float angle;  ///< turns from the tangent
    float scatter;
    Float3 up;

    DAUB_INLINE void operator()(int slot) const {
        out[slot] = {};
        if (slot >= pool[0].count) return;
        int index = 0;
        for (int step = 1 << 26; step > 0; step /= 2)
            index += index + step < mesh.count && start_of(index + step) <= slot ? step : 0;
        int rank = slot - start_of(index);
        int layer = 0;
        for (; layer + 1 < mesh.layers.count && rank >= mesh.strokes_of(index, layer, demands[index].wanted[layer]);
             ++layer)
            rank -= mesh.strokes_of(index, layer, demands[index].wanted[layer]);
        const Stroke stroke = lay(index, layer, rank);
        if (stroke.opacity > 0) out[slot] = stroke;
    }

    DAUB_INLINE int start_of(int index) const { return starts[index / MeshClusters::block] + demands[index].first; }

    DAUB_INLINE Stroke lay(int index, int layer_index, int rank) const {
        const StrokeCluster& cluster = mesh.clusters[index];
        const Layer& layer = mesh.layers[layer_index];
        const std::uint32_t series = hash(hash(mesh.seed, layer_index), index);
        // Roberts's R2 sequence, folded into the triangle.
        Float2 share{uniform(series + as_unsigned(rank) * 0xc13fa9a9U),
                     uniform(hash(series) + as_unsigned(rank) * 0x91e10da5U)};
        if (share.x + share.y > 1) share = Float2{1, 1} - share;
        const Float2 at = cluster.corners[0] + (cluster.corners[1] - cluster.corners[0]) * share.x +
                          (cluster.corners[2] - cluster.corners[0]) * share.y;
        const Float3 view = mesh.point(cluster, at);
        const bool is_sky = cluster.triangle < 0;
        Stroke stroke{};
        stroke.place = mesh.lens.project(view);
        const Float2 beyond{abs(stroke.place.x - palette.frame.x / 2), abs(stroke.place.y - palette.frame.y / 2)};
        if (!(view.z < -1e-4f &&
              max(beyond.x - palette.frame.x / 2, beyond.y - palette.frame.y / 2) < layer.half_size.x))
            return stroke;

        stroke.id = hash(series, rank) | 1U;
        stroke.layer = layer_index;
        stroke.depth = is_sky ? sky_depth : min(-view.z, 0.99f * sky_depth);
        Float3 tangent = cross(mesh.lens.to_world * view, up);
        stroke.normal = normalize(mesh.lens.to_world * view) * -1.f;
        if (!is_sky) take_frame(mesh.triangles[cluster.triangle], at, stroke.normal, tangent);
        const std::uint32_t bits = hash(stroke.id);
        orient(stroke, view, mesh.lens.to_view * tangent, bits);

        const float wanted = demands[index].wanted[layer_index];
        const float detail = palette.detail_for(layer_index, stroke.place) /
                             (layer.least_detail * (0.8f + 0.5f * uniform_byte(bits, 3)));
        // What moves passes ever new backgrounds, which must not bring its fine strokes and take them away.
        stroke.opacity = saturate((wanted - to_float(rank) - mesh.threshold(index, layer_index)) / (0.3f * wanted)) *
                         (cluster.moves != 0 ? 1 : saturate(detail * 1.2f - 0.4f));
        if (stroke.opacity > 0) stroke.opacity *= take_color(stroke, view);
        return stroke;
    }

    /// The tangent runs along U or V, whichever follows the object's length, or as its direction map says.
    DAUB_INLINE void take_frame(const Triangle& triangle, Float2 at, Float3& normal, Float3& tangent) const {
        const Posed& a = mesh.posed[triangle.corners[0]];
        const Posed& b = mesh.posed[triangle.corners[1]];
        const Posed& c = mesh.posed[triangle.corners[2]];
        normal = normalize(a.normal + (b.normal - a.normal) * at.x + (c.normal - a.normal) * at.y);
        const Float2 origin = vertices[triangle.corners[0]].uv;
        const Float2 second = vertices[triangle.corners[1]].uv - origin;
        const Float2 third = vertices[triangle.corners[2]].uv - origin;
        const Float3 first = vertices[triangle.corners[0]].position;
        const Float3 to_second = vertices[triangle.corners[1]].position - first;
        const Float3 to_third = vertices[triangle.corners[2]].position - first;
        const NodeBrush brush = brushes[triangle.node];
        const float u_along = abs(dot(normalize(to_second * third.y - to_third * second.y), brush.long_axis));
        const float v_along = abs(dot(normalize(to_third * second.x - to_second * third.x), brush.long_axis));
        Float2 heading = v_along > u_along + 0.05f ? Float2{0, 1} : Float2{1, 0};
        if (const int map = brush.map; map >= 0) {
            const Float2 uv = origin + second * at.x + third * at.y;
            const Float2 texel =
                Float2{fract(uv.x), fract(uv.y)} * Float2{to_float(maps[map].width), to_float(maps[map].height)};
            const Float2 painted = Float2{maps[map].value_at(texel, 0), maps[map].value_at(texel, 1)} - 0.5f;
            if (length(painted) > 0.05f) heading = painted;
        }
        const Float2 shares =
            normalize(Float2{heading.x * third.y - heading.y * third.x, heading.y * second.x - heading.x * second.y});
        tangent = length(shares) > 0.5f ? (b.position - a.position) * shares.x + (c.position - a.position) * shares.y
                                        : b.position - a.position;
        tangent = normalize(tangent - normal * dot(tangent, normal));
    }

    /// The quad lies in the surface, but is foreshortened only so far and keeps its area, as slivers would leave gaps.
    DAUB_INLINE void orient(Stroke& stroke, Float3 view, Float3 tangent, std::uint32_t bits) const {
        const Float3 ray = normalize(view);
        const Float3 normal = mesh.lens.to_view * stroke.normal;
        const Float2 slope = normalize(on_screen(normal, view));
        const Float3 level = normalize(cross(normal, ray));
        const Float3 downhill = cross(level, normal);
        const float squash = clamp(abs(dot(normal, ray)), 0.65f, 1.f);
        Float2 flat = normalize(on_screen(tangent, view));
        if (squash < 0.99f) {
            const Float2 unsquashed = normalize(on_screen(level, view)) * dot(tangent, level) +
                                      slope * (dot(tangent, downhill) * sign_along(downhill, view, slope));
            flat = normalize(unsquashed);
        }
        float turn = (uniform_byte(bits, 0) * 2 - 1) * scatter + (bits % 2 == 0 ? 0 : 0.5f);
        const Float2 guided = guides
                                  ? Float2{palette.read(guides, stroke.place, 0), palette.read(guides, stroke.place, 1)}
                                  : Float2{0, 0};
        if (length(guided) > 0.02f) {
            flat = halved(guided);
        } else {
            turn += angle;
        }
        const Float2 along = flat * cos_turns(turn) + Float2{-flat.y, flat.x} * sin_turns(turn);
        const Float2 across{-along.y, along.x};
        const Float2 size = mesh.layers[stroke.layer].half_size *
                            Float2{0.72f + 0.56f * uniform_byte(bits, 1), 0.8f + 0.4f * uniform_byte(bits, 2)};
        stroke.along = (along - slope * (dot(along, slope) * (1 - squash))) * (size.x / sqrt(squash));
        stroke.across = (across - slope * (dot(across, slope) * (1 - squash))) * (size.y / sqrt(squash));
        stroke.first_size = size;
    }

    DAUB_INLINE static Float2 on_screen(Float3 direction, Float3 view) {
        return {direction.x - view.x * direction.z / view.z, view.y * direction.z / view.z - direction.y};
    }
    DAUB_INLINE static float sign_along(Float3 direction, Float3 view, Float2 slope) {
        return dot(on_screen(direction, view), slope) < 0 ? -1.f : 1.f;
    }

    /// Takes the colour from where the stroke lies on its own surface, so that nothing passing by can tint it. Returns
    /// how far it is shown: it fades as it is hidden, and a wide one also where it would hang far over a silhouette.
    DAUB_INLINE float take_color(Stroke& stroke, Float3 view) const {
        constexpr int taps = 24;
        const Float3 normal = mesh.lens.to_view * stroke.normal;
        const float facing = dot(normal, normalize(view));
        const float size = stroke.first_size.y / mesh.lens.focal.y;
        const float tolerance = 0.006f + 1.5f * size / max(abs(facing), 0.1f);
        const Input& picture = stroke.layer == most_layers - 1 ? sharp : palette.colors[most_layers - 1];
        Float3 sum = palette.color(stroke.layer, stroke.place) * 0.02f;
        float weights = 0.02f;
        float own = 0;
        float overhanging = 0;
        for (int tap = 0; tap < taps; ++tap) {
            const float turns = to_float(tap) * 0.382f;
            const float reach = sqrt((to_float(tap) + 0.5f) / taps);
            const Float2 place = stroke.place + stroke.along * (0.8f * reach * cos_turns(turns)) +
                                 stroke.across * (0.7f * reach * sin_turns(turns));
            const float there = depth.value(Surfaces::pixel(place.x), Surfaces::pixel(place.y));
            const float behind = (there - stroke.depth) / (tolerance * min(there, stroke.depth));
            const float share = saturate(2 - abs(behind));
            const float weight = share * square(1.1f - reach);
            sum = sum + Float3{palette.read(picture, place, 0), palette.read(picture, place, 1),
                               palette.read(picture, place, 2)} *
                            weight;
            weights += weight;
            own += share;
            overhanging += saturate(behind - 1);
        }
        stroke.color = sum / weights;
        const float held = stroke.layer == mesh.layers.count - 1 ? 1 : saturate(1.6f - overhanging * (4.f / taps));
        return saturate(own * (4.f / taps)) * held * saturate(1 - 4 * facing * (is_closed(stroke, view) ? 1.f : 0.f));
    }

    /// Whether something is in front of it; if not, a back face is one side of a sheet.
    DAUB_INLINE bool is_closed(const Stroke& stroke, Float3 view) const {
        return depth.value(Surfaces::pixel(stroke.place.x), Surfaces::pixel(stroke.place.y)) < -0.998f * view.z;
    }
};
DAUB_ITEM_KERNEL(LayMeshStrokes)

}  // namespace daub::kernels::inline DAUB_ISA
