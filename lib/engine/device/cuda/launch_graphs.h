#pragma once

#include <list>

#include "engine/device/cuda/launches.h"

namespace daub::cuda {

/// Sends a frame's launches to the GPU as one CUDA graph. Each graph is a plain chain, so any two frames with as many
/// launches share one, and only the nodes that differ are updated.
class LaunchGraphs {
public:
    /// Both need the context to be current.
    void prepare(Context& context, std::vector<Launch> launches);
    void start(CUstream stream) const;

private:
    struct Chain {
        std::shared_ptr<CUgraph_st> graph;  ///< its nodes name those of `executable`
        std::shared_ptr<CUgraphExec_st> executable;
        std::vector<CUgraphNode> nodes;
        std::vector<Launch> launches;  ///< as the nodes now are
    };

    static Chain build(Context& context, std::vector<Launch> launches);
    static void update(Chain& chain, std::vector<Launch> launches);

    std::list<Chain> chains_;  ///< the latest first
    bool is_empty_ = true;     ///< the prepared frame has no launch
};

}  // namespace daub::cuda
