#pragma once

#include "engine/filters/pass.h"
#include "kernels/dialect/surface.h"

namespace daub {

/// `-depth` and `-normal`, for filters that work in three dimensions.
struct SurfaceOptions {
    Option depth = pass_option("depth", true, "How far each pixel's surface is from the camera");
    Option normal = pass_option("normal", true, "Which way the surfaces face, in the world");

    struct Textures {
        Texture depth;
        Texture normal;
        kernels::Lens lens;
        bool is_inflated = false;  ///< made up from a matte

        kernels::GBuffer bind(Graph& graph, Rows depth_rows = {}, Rows normal_rows = {}) const {
            return {graph.read(depth, depth_rows), graph.read(normal, normal_rows), lens};
        }
        /// For a kernel that needs the normals only there.
        kernels::GBuffer bind(Graph& graph, Near near) const {
            return {graph.read(depth), graph.read_near(normal, near), lens};
        }
    };
    /// At OUT's size.
    Textures read(Pass& pass) const;
};

}  // namespace daub
