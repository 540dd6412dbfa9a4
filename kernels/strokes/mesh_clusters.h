#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/dialect/mesh.h"
#include "kernels/strokes/stroke.h"

namespace daub::kernels::inline DAUB_ISA {

// Strokes that live on meshes. Surfaces are cut into clusters at load, and each has, for each layer, an endless series
// of evenly spread particles. A frame takes as many from the start of each series as the cluster's size on the screen
// calls for.

struct StrokeCluster {
    int triangle;       ///< or the complement of an octant of the sky
    Float2 corners[3];  ///< the shares of the triangle's second and third corner
    int moves;
};

/// How many strokes of each layer a cluster wants, and the slot of its first within its block.
struct ClusterDemand {
    float wanted[most_layers];
    int first;
};

struct MeshClusters {
    static constexpr int block = 128;

    Array<const StrokeCluster> clusters;
    Array<const Triangle> triangles;
    Array<const Posed> posed;
    Layers layers;
    Lens lens;
    std::uint32_t seed;
    int count;

    /// In view space. The sky is at a distance of 1.
    DAUB_INLINE Float3 point(const StrokeCluster& cluster, Float2 at) const {
        if (cluster.triangle < 0) {
            const int octant = ~cluster.triangle;
            const Float3 signs{(octant & 1) != 0 ? -1.f : 1.f, (octant & 2) != 0 ? -1.f : 1.f,
                               (octant & 4) != 0 ? -1.f : 1.f};
            return lens.to_view * normalize(Float3{1 - at.x - at.y, at.x, at.y} * signs);
        }
        const int* corners = triangles[cluster.triangle].corners;
        const Float3 first = posed[corners[0]].position;
        return lens.to_view * (first - lens.position + (posed[corners[1]].position - first) * at.x +
                               (posed[corners[2]].position - first) * at.y);
    }

    /// Golden-ratio steps along the clusters, which lie side by side, spread even those strokes that few clusters get.
    DAUB_INLINE float threshold(int cluster, int layer) const {
        return uniform(as_unsigned(cluster) * 0x9e3779b9U + hash(seed, layer));
    }
    DAUB_INLINE int strokes_of(int cluster, int layer, float wanted) const {
        return to_int(wanted + 1 - threshold(cluster, layer));
    }
};

/// An item is a block of clusters. Those out of sight want nothing.
struct WeighClusters {
    Array<ClusterDemand> demands;
    Array<int> totals;
    MeshClusters mesh;
    Input furthest;  ///< depth, of each tile of the screen and its neighbours
    Float2 frame;
    int tile_side;

    static constexpr int threads = MeshClusters::block;
    using Shared = int[threads];

    DAUB_INLINE void operator()(Block<threads> block, Shared& counts) const {
        const int first = block.item * threads, length = min(mesh.count - first, int{threads});
        block.each(length, [&](int i) { counts[i] = weigh(first + i); });
        const int total = block.scan(counts, length);
        block.each(length, [&](int i) { demands[first + i].first = counts[i]; });
        block.once([&] { totals[block.item] = total; });
    }

    /// Returns its strokes in all layers.
    DAUB_INLINE int weigh(int index) const {
        const float pixels = area_of(mesh.clusters[index]);
        ClusterDemand& demand = demands[index];
        demand = {};
        int total = 0;
        for (int layer = 0; layer < mesh.layers.count && pixels > 0; ++layer) {
            demand.wanted[layer] =
                min(1.35f * pixels / (square(mesh.layers[layer].spacing) * Layer::row_pitch), 4096.f);
            total += mesh.strokes_of(index, layer, demand.wanted[layer]);
        }
        return total;
    }

    DAUB_INLINE float area_of(const StrokeCluster& cluster) const {
        const Float3 a = mesh.point(cluster, cluster.corners[0]);
        const Float3 b = mesh.point(cluster, cluster.corners[1]);
        const Float3 c = mesh.point(cluster, cluster.corners[2]);
        const Float3 middle = (a + b + c) * (1.f / 3);
        const float radius =
            sqrt(max(max(dot(a - middle, a - middle), dot(b - middle, b - middle)), dot(c - middle, c - middle)));
        // Strokes may reach in from just beyond the frame.
        const Float2 half_view = (frame * 0.5f + mesh.layers[0].half_size.x) / mesh.lens.focal;
        if (!(abs(middle.x) + middle.z * half_view.x < radius * sqrt(1 + square(half_view.x)) &&
              abs(middle.y) + middle.z * half_view.y < radius * sqrt(1 + square(half_view.y))))
            return 0;
        // No part of it that is in view can be much nearer than this.
        const float depth = max(max(-middle.z, radius), length(middle) / sqrt(1 + dot(half_view, half_view)));
        const Float2 place = mesh.lens.project(Float3{middle.x, middle.y, -depth});
        const float spread = 2 * radius * mesh.lens.focal.y / depth;
        const float nearest = cluster.triangle < 0 ? sky_depth : 0.9f * (depth - radius);
        const Float2 tile = place / to_float(tile_side);
        if (spread < to_float(tile_side) && nearest > furthest.value(to_int(tile.x), to_int(tile.y))) return 0;
        const Float3 twice = cross(b - a, c - a);
        // What turns keeps its strokes as it comes round.
        const float facing = max(abs(dot(twice, middle)) / depth, length(twice) * (cluster.moves != 0 ? 0.7f : 0.05f));
        return 0.5f * facing * mesh.lens.focal.x * mesh.lens.focal.y / (depth * depth);
    }
};
DAUB_BLOCK_KERNEL(WeighClusters)

struct FurthestDepths {
    Input depth;
    Output out;
    int tile_side;

    DAUB_INLINE void operator()(int item) const {
        const int left = (item % out.width - 1) * tile_side;
        const int top = (item / out.width - 1) * tile_side;
        float furthest = 0;
        for (int i = 0; i < 12 * 12; ++i)
            furthest = max(furthest, depth.value(left + i % 12 * tile_side / 4, top + i / 12 * tile_side / 4));
        out.row(item / out.width, 0)[item % out.width] = furthest;
    }
};
DAUB_ITEM_KERNEL(FurthestDepths)

/// Turns each block's total into the slot of its first stroke.
struct PlaceBlocks {
    Array<int> totals;
    Array<Pool> pool;
    int capacity;

    static constexpr int threads = 512;
    using Shared = int[threads];

    DAUB_INLINE void operator()(Block<threads> block, Shared& counts) const {
        int count = 0;
        for (int first = 0; first < totals.width; first += threads) {
            const int length = min(totals.width - first, int{threads});
            block.each(length, [&](int i) { counts[i] = totals[first + i]; });
            const int added = block.scan(counts, length);
            block.each(length, [&](int i) { totals[first + i] = min(count + counts[i], capacity); });
            count = min(count + added, capacity);
        }
        block.once([&] { pool[0] = {count, 0}; });
    }
};
DAUB_BLOCK_KERNEL(PlaceBlocks)

}  // namespace daub::kernels::inline DAUB_ISA
