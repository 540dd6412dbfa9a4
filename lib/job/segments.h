#pragma once

#include <filesystem>

#include "job/job.h"

namespace daub {

/// Says where one segment of a video ends and the next begins. It is shown each frame that is written, in order.
class SegmentClock {
public:
    /// If the frame begins a new segment, the stored frame that the one before ended with.
    std::optional<std::int64_t> ended_before(const Frame& frame);

private:
    std::optional<double> start_;
    std::int64_t last_ = 0;
};

/// With `--skip-existing`, a long video is written as pieces of a few seconds in a hidden folder beside it, each with a
/// checkpoint. A run that was stopped or killed goes on from the last of those, and the one that ends joins them.
class Segments {
public:
    /// Whether a completed job is written so.
    static bool apply_to(const Job& job);

    /// Takes the folder for this process, and looks at what earlier runs have left in it.
    Segments(const Job& job, const Program& program, const JobControl& control);
    ~Segments();
    Segments(const Segments&) = delete;
    Segments& operator=(const Segments&) = delete;

    /// The job for the frames that are left; nothing if only the joining is.
    [[nodiscard]] std::optional<Job> rest() const;
    [[nodiscard]] std::int64_t kept_frames() const { return kept_frames_; }

    [[nodiscard]] std::string checkpoint_path(std::int64_t stored_frame) const;
    /// Takes the place of the output's own sink.
    std::unique_ptr<Sink> open_sink(Source& source, Size size, const SinkOptions& options);
    /// Writes the output, and removes the folder.
    void join();

private:
    class RollingSink;

    [[nodiscard]] std::string path_of(std::string_view name) const;
    [[nodiscard]] std::string segment_path(std::optional<std::int64_t> last) const;
    void take_folder();
    void find_progress();

    const Job& job_;
    const Program& program_;
    const JobControl& control_;
    std::filesystem::path folder_;
    int lock_ = -1;
    std::vector<std::string> finished_;
    std::optional<std::int64_t> last_;  ///< the stored frame that the last of those ends with
    bool is_rendered_ = false;
    std::int64_t kept_frames_ = 0;
};

}  // namespace daub
