#pragma once

#include <algorithm>
#include <cstdint>

#include "engine/device/graph.h"

namespace daub {

/// How a CPU's threads are spread over the frames that are under way.
struct Overlap {
    int threads = 1;
    int frames = 1;

    /// With this many, two threads share each frame, and little is computed twice at the edges of their bands.
    static int frames_for(int threads) {
        constexpr int most_frames = 32;
        return threads == 1 ? 1 : std::clamp(threads / 2, 2, most_frames);
    }

    [[nodiscard]] int threads_a_frame() const {
        return std::max((threads + frames - 1) / frames, std::min(threads, 2));
    }

    /// The memory that stages may take before their turn: two channels of the largest texture for each further thread.
    [[nodiscard]] std::int64_t allowance(const Graph& graph) const {
        std::int64_t pixels = 0;
        for (const Graph::Resource& resource : graph.resources()) {
            if (resource.kind == Graph::Kind::texture)
                pixels = std::max(pixels, std::int64_t{resource.size.width} * resource.size.height);
        }
        return pixels * 2 * std::int64_t{sizeof(float)} * (threads - 1);
    }
};

}  // namespace daub
