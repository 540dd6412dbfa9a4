#pragma once

#include "core/scene.h"
#include "engine/frame/moment.h"
#include "engine/frame/rasterize.h"

namespace daub {

/// What a scene keeps on the device from frame to frame.
struct SceneCache {
    std::shared_ptr<const SceneMesh> mesh;
    Kept vertices;
    Kept triangles;
    Kept stroke_clusters;
};

/// A scene in one frame's graph. Whatever nothing reads costs nothing.
class SceneFrame {
public:
    SceneFrame(Graph& graph, const SideInputs& side, Size size, SceneCache& cache);

    /// Fills in what the footage has not stored.
    void supply(PerPass<Texture>& passes);

    /// Has the user told if the scene is out of sight, or stands where the footage's depth shows nothing.
    void check_fit(const Moment& moment) const;

    [[nodiscard]] const ScenePose& pose() const { return *side_.scene; }
    [[nodiscard]] SceneCache& cache() const { return cache_; }
    [[nodiscard]] DeviceMesh mesh(const std::vector<int>& chosen = {}) const;
    [[nodiscard]] Buffer<kernels::Vertex> vertices() const { return vertices_; }
    /// Through the frame's camera.
    [[nodiscard]] Texture draw(const DeviceMesh& mesh, Size size) const;
    /// Of the scene alone, at the frame's size.
    [[nodiscard]] Texture depth() const { return depth_; }
    [[nodiscard]] Texture ids() const { return ids_; }
    /// By node, those with these ids.
    [[nodiscard]] std::vector<int> nodes_with(const std::vector<float>& ids) const;
    /// Those of the matte; nothing unless it is made of nodes alone.
    [[nodiscard]] std::vector<int> matte_nodes() const;
    /// Their meshes, swollen along their normals; nothing if there are none.
    [[nodiscard]] Texture inflated_matte(Size size, float pixels) const;

    Texture matte;  ///< the frame's, once it has been made

private:
    Graph& graph_;
    const SideInputs& side_;
    SceneCache& cache_;
    Buffer<kernels::Vertex> vertices_;
    DeviceMesh mesh_;
    Texture drawn_;
    Texture depth_;
    Texture ids_;
    Texture footage_depth_;
};

}  // namespace daub
