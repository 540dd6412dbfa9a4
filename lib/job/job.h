#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "engine/chain/renderer.h"
#include "io/sink.h"
#include "io/source.h"

namespace daub {

struct StateOptions {
    std::string load;                    ///< a checkpoint, or a pattern of them
    std::string save;                    ///< written after the last frame, or as a pattern after each frame
    std::optional<std::int64_t> warmup;  ///< how many frames are replayed; all when not given
    Cuts cuts;
    std::string analysis;  ///< a folder that gets the frames' analysis, in place of any output
};

/// One input, and what to write from it.
struct Job {
    std::string input;
    std::string output;
    std::vector<std::string> dump_paths;  ///< one for each of the program's dumps, in order
    std::string hashes_path;              ///< empty: none
    Size size;                            ///< a side that is 0 follows the input's shape
    std::uint32_t seed = 0;
    bool time_passes = false;
    SourceOptions source;
    SinkOptions sink;  ///< `overwrite` holds for dumps and hashes too, and `skip_existing` for any output
    StateOptions state;
    std::optional<Shard> shard;  ///< renders only that share of `source.frames`
    /// What `input` was found to be when the job was planned. May be left null, and is ignored once `input` changes.
    std::shared_ptr<const Input> resolved;
    bool tracks_only = false;  ///< fills the cache with the tracks that the job would read, and renders nothing
    bool keeps_highlights = false;
    std::string burn_in;  ///< text for each frame, with fields such as `{frame}`; empty for none
    /// Digests and paths of files. The job is refused if one of them no longer has that content.
    std::vector<std::pair<std::string, std::string>> expected_files;
};

/// The job's resolved input, or else what its path stands for now.
std::shared_ptr<const Input> input_of(const Job& job);

struct Progress {
    std::int64_t frames_done = 0;
    std::optional<std::int64_t> frames_expected;  ///< for a video, a guess that `frames_done` may pass
    double seconds = 0;
};

/// How a caller follows and stops a job. Every member may be left empty.
struct JobControl {
    /// Also takes the place of the source's and the sink's own.
    Notify notify;
    /// Called on the encoding thread after each frame.
    std::function<void(const Progress&)> progress;
    /// Given each frame's `FRAME HASH` line, on the encoding thread.
    std::function<void(const std::string& line)> hashed;
    /// Told when the job begins and ceases to hold unfinished files. While it holds none the process may end at once.
    std::function<void(bool holding)> holding_files;
    std::stop_token stop;
    /// Takes the place of `open_source`.
    std::function<std::unique_ptr<Source>(const std::string& input, const SourceOptions& options)> open;
};

struct JobResult {
    SourceInfo source;
    Size size;                     ///< of the frames written
    std::int64_t frames = 0;       ///< written; 0 when `skip_existing` left nothing to do
    std::int64_t kept_frames = 0;  ///< of a sequence, by `skip_existing`
    double seconds = 0;
    std::int64_t replaced_samples = 0;
    std::vector<PassTime> pass_times;
    std::int64_t replayed_frames = 0;  ///< run for their state alone
    std::vector<std::int64_t> cuts;
};

/// Stylizes one input; any number of jobs may use the same program and device in turn. Every output is opened before
/// the first frame is filtered. Throws `Error`, or `Cancelled` when asked to stop, and leaves no unfinished file.
JobResult run_job(const Job& job, const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                  const JobControl& control = {});

}  // namespace daub
