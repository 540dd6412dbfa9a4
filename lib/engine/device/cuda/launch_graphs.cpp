#include "engine/device/cuda/launch_graphs.h"

#include <algorithm>

namespace daub::cuda {

LaunchGraphs::Chain LaunchGraphs::build(Context& context, std::vector<Launch> launches) {
    constexpr const char* doing = "building a frame's graph";
    CUgraph graph = nullptr;
    check(driver().cuGraphCreate(&graph, 0), doing);
    Chain chain{.graph = context.own(graph, driver().cuGraphDestroy), .launches = std::move(launches)};
    for (const Launch& launch : chain.launches) {
        std::array<void*, 3> arguments{};
        const CUDA_KERNEL_NODE_PARAMS_v1 parameters = launch.parameters(arguments);
        const bool is_first = chain.nodes.empty();
        CUgraphNode node = nullptr;
        check(driver().cuGraphAddKernelNode(&node, graph, is_first ? nullptr : &chain.nodes.back(), is_first ? 0 : 1,
                                            &parameters),
              doing);
        chain.nodes.push_back(node);
    }
    CUgraphExec executable = nullptr;
    check(driver().cuGraphInstantiateWithFlags(&executable, graph, 0), doing);
    chain.executable = context.own(executable, driver().cuGraphExecDestroy);
    return chain;
}

// Frames that are already queued keep the nodes that they were launched with.
void LaunchGraphs::update(Chain& chain, std::vector<Launch> launches) {
    for (std::size_t index = 0; index < launches.size(); ++index) {
        if (launches[index] == chain.launches[index]) continue;
        std::array<void*, 3> arguments{};
        const CUDA_KERNEL_NODE_PARAMS_v1 parameters = launches[index].parameters(arguments);
        check(driver().cuGraphExecKernelNodeSetParams(chain.executable.get(), chain.nodes[index], &parameters),
              "updating a frame's graph");
        chain.launches[index] = std::move(launches[index]);
    }
}

void LaunchGraphs::prepare(Context& context, std::vector<Launch> launches) {
    is_empty_ = launches.empty();
    if (is_empty_) return;
    const auto found =
        std::ranges::find(chains_, launches.size(), [](const Chain& chain) { return chain.nodes.size(); });
    if (found != chains_.end()) {
        chains_.splice(chains_.begin(), chains_, found);
        update(chains_.front(), std::move(launches));
    } else {
        // A style that spreads its work over frames has a few lengths in turn.
        constexpr std::size_t most_chains = 16;
        if (chains_.size() == most_chains) chains_.pop_back();
        chains_.push_front(build(context, std::move(launches)));
    }
}

void LaunchGraphs::start(CUstream stream) const {
    if (!is_empty_) check(driver().cuGraphLaunch(chains_.front().executable.get(), stream), "launching a frame");
}

}  // namespace daub::cuda
