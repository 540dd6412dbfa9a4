#pragma once

#include <cstddef>

#include "job/job.h"

namespace daub {

/// The most that each part of a `daub run` process on the CPU holds, in bytes.
struct MemoryEstimate {
    std::size_t program = 0;  ///< code and libraries, and the style's texture files and scene
    std::size_t working = 0;  ///< the style's textures and state, and each thread's strips
    std::size_t frames = 0;   ///< pictures and passes on their way from the decoder to the encoder
    std::size_t decoder = 0;
    std::size_t encoder = 0;
    std::size_t tracker = 0;

    /// An upper estimate of the peak, with a margin: what to ask a scheduler for.
    [[nodiscard]] std::size_t total() const;
};

/// `source` describes the job's input, opened with the program's needs, and `size` is the working size. The job gives
/// the output, its codec, the mattes and the scene; its own thread counts are ignored. Reads the style's texture files.
/// A tracked matte is counted as if no track were cached.
MemoryEstimate estimate_memory(const Job& job, const Program& program, const SourceInfo& source, Size size,
                               int threads);

/// The usual peak of a run from 8-bit 4:2:0 that needs no codec, with those of `passes` that the style reads beside it.
/// It is a best guess and no upper bound. Opens no file.
std::size_t usual_memory(const Program& program, Size size, const PerPass<bool>& passes, int threads);

}  // namespace daub
