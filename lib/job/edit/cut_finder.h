#pragma once

#include <deque>
#include <filesystem>
#include <map>

#include "job/job.h"

namespace daub {

struct Cut {
    std::int64_t frame = 0;  ///< the first of the new scene, as `Frame::number` counts
    std::int64_t stored_frame = 0;
    double time = 0;
    /// Two frames before it. From there a renderer finds the cut too, and so comes to a whole run's state.
    std::int64_t lead = 0;
    std::int64_t stored_lead = 0;
};

/// Finds the cuts that a job's renderer would, without running its style. It goes by blocks of frames, and keeps what
/// it finds in the user's cache.
class CutFinder {
public:
    /// `options` are those that the job's source is opened with, and `size` and `primaries` those that it renders with.
    CutFinder(const Job& job, SourceOptions options, Size size, Primaries primaries);

    /// The cuts in the stored frames from `first` to `last`, and in a few to each side.
    std::vector<Cut> cuts_near(std::int64_t first, std::int64_t last);
    [[nodiscard]] std::int64_t clip_start() const { return clip_start_; }

private:
    void load();
    void scan(std::int64_t block);
    void open_at(std::int64_t block);

    std::shared_ptr<const Input> input_;
    SourceOptions options_;
    std::shared_ptr<const Program> program_;
    Size size_;
    Primaries primaries_;
    std::int64_t clip_start_;
    std::filesystem::path cache_;  ///< empty if there is none
    std::map<std::int64_t, std::vector<Cut>> blocks_;

    std::unique_ptr<Source> source_;
    std::unique_ptr<Renderer> renderer_;
    std::int64_t next_block_ = -1;
    std::optional<Frame> ahead_;
    std::deque<std::pair<std::int64_t, std::int64_t>> recent_;  ///< the last two frames' numbers, and stored numbers
};

/// Where a job with state must start replaying to reach its first frame: at the last cut before that. Says so if the
/// way is long.
LeadIn lead_in_from_last_cut(const Job& job, const SourceOptions& options, Size size, Primaries primaries);

}  // namespace daub
