#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/error.h"
#include "kernels/dialect/mesh.h"

namespace daub {

struct Bounds {
    kernels::Float3 low{3e38f, 3e38f, 3e38f};
    kernels::Float3 high{-3e38f, -3e38f, -3e38f};

    void add(kernels::Float3 point);
    [[nodiscard]] bool is_empty() const { return low.x > high.x; }
    [[nodiscard]] kernels::Float3 middle() const { return (low + high) * 0.5f; }
    [[nodiscard]] float radius() const { return length(high - low) / 2; }
};

struct SceneNode {
    std::string name;
    int parent = -1;
    bool moves = false;  ///< it, a node above it or a bone of its skin is animated
    int first_bone = 0;  ///< of those that its mesh hangs on; it has no mesh if there are none
    int bone_count = 0;
    Bounds bounds;  ///< of its mesh, at rest
};

/// The geometry of a scene, with every instance of a mesh written out.
struct SceneMesh {
    std::string path;
    std::vector<SceneNode> nodes;
    std::vector<kernels::Vertex> vertices;
    std::vector<kernels::Triangle> triangles;
    std::vector<kernels::Affine> first_pose;  ///< the bones at time 0, which sizes are judged by

    /// The nodes of a name, in which * and ? are wildcards. Throws an input error if there are none.
    [[nodiscard]] std::vector<int> find(const std::string& name) const;
    /// By node, 1 for those named and all below them. Throws an input error unless some of them have a mesh.
    [[nodiscard]] std::vector<int> select(const std::vector<std::string>& names) const;
    /// Around the chosen nodes' meshes, or all, in a pose.
    [[nodiscard]] Bounds bounds(const std::vector<kernels::Affine>& bones, const std::vector<int>& chosen = {}) const;
};

/// In the world. Strengths are in lux or candela.
struct SceneLight {
    enum class Kind { directional, point, spot } kind = Kind::directional;
    kernels::Float3 color{};
    float strength = 0;
    float range = 0;        ///< 0 for no limit
    float inner_angle = 0;  ///< radians from the axis
    float outer_angle = 0;
    kernels::Float3 position{};
    kernels::Float3 direction{};
};

/// A scene in one frame, in the footage's world.
struct ScenePose {
    std::shared_ptr<const SceneMesh> mesh;
    std::vector<kernels::Affine> bones;
    std::vector<kernels::Affine> previous_bones;
    std::vector<kernels::Float3> node_positions;
    std::vector<SceneLight> lights;
    float frame_rate = 24;
};

}  // namespace daub
