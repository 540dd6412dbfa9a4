#pragma once

#include <optional>
#include <vector>

#include "chain/program_data.h"
#include "core/frame.h"
#include "filters/pass.h"

namespace daub {

/// Turns a program into each frame's graph, and holds what lasts from frame to frame.
class Executor {
public:
    /// `files` holds the picture of each texture file.
    Executor(const Program& program, Size size, std::uint32_t seed, std::vector<Frame> files);

    /// Records the passes of one frame and returns the program's outputs.
    std::vector<Image> record(Graph& graph, const Frame& frame, Primaries primaries);

    /// The last recorded frame's input.
    [[nodiscard]] const Image& source() const { return source_; }
    [[nodiscard]] Size size_of(int version) const { return sizes_[program_.versions[version].shape]; }

private:
    struct KeptImage {
        Kept color;
        Kept alpha;
    };

    void start_versions(Graph& graph, const Frame& frame, Primaries primaries);
    void run_step(Graph& graph, const Step& step, Moment moment, std::span<const Value> slots);
    void keep_versions(Graph& graph);

    const Program& program_;
    std::uint32_t seed_;
    std::vector<Frame> files_;
    std::vector<Size> sizes_;      ///< by shape
    std::vector<Image> images_;    ///< by version
    std::vector<KeptImage> kept_;  ///< by version
    std::vector<Argument> arguments_;
    Image source_;
    bool has_constants_ = false;
};

}  // namespace daub
