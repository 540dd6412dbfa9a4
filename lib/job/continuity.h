#pragma once

#include <optional>

#include "io/path_pattern.h"
#include "job/checkpoint_file.h"

namespace daub {

/// How a job's temporal state gets to its first frame, and where it goes afterwards: replay, warm-up and checkpoints.
class Continuity {
public:
    /// Reads the checkpoint, if there is one.
    Continuity(const Job& job, const Program& program);

    /// With a checkpoint, a job that names no frames takes those after it.
    [[nodiscard]] FrameRange frames() const;

    /// A job that 0.1.0 began with no matte is finished with its guess, which is all that moves.
    [[nodiscard]] bool keeps_released_guess() const { return keeps_released_guess_; }
    /// Whether the matte is guessed in a way that 0.1.0 did not have, so that their pieces must not be joined.
    [[nodiscard]] bool has_new_guess(const SourceInfo& source) const;

    /// Gives the frames to replay when all earlier ones would otherwise be. May be empty.
    using FromLastCut = std::function<LeadIn()>;
    /// Asks the source for the frames that the state needs, and gives the renderer the checkpoint's state.
    void prepare(Source& source, Renderer& renderer, Size size, Primaries primaries, const Notify& notify,
                 const FromLastCut& from_last_cut);
    /// Whether a frame depends on earlier ones. Known after `prepare`.
    [[nodiscard]] bool needs_earlier_frames() const { return lead_in_.count > 0; }

    /// Call before each frame. False for one that the checkpoint already covers.
    bool admit(const Frame& frame, Renderer& renderer);
    void after_frame(const Frame& frame, Renderer& renderer);
    void finish(Renderer& renderer);

    /// `frame` is the last that the renderer was given.
    [[nodiscard]] Checkpoint checkpoint(const Frame& frame, Renderer& renderer) const;

private:
    void check_checkpoint() const;
    [[nodiscard]] PixelSettings settings_at(std::int64_t stored_frame) const;
    void save(const std::string& path, const Frame& frame, Renderer& renderer) const;

    const Job& job_;
    const Program& program_;
    std::string loaded_path_;
    std::optional<Checkpoint> loaded_;
    std::optional<PathPattern> save_pattern_;
    bool keeps_released_guess_ = false;
    SourceInfo source_;
    PixelSettings settings_;
    LeadIn lead_in_;
    std::optional<Frame> last_;
};

/// Throws a usage error for options that contradict each other.
void check_state_options(const Job& job);

/// The frames that a job must read before its own, if it has no checkpoint.
LeadIn lead_in_for(const Job& job, const Program& program, const SourceInfo& source);

}  // namespace daub
