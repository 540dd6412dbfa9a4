#pragma once

#include <algorithm>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>

#include "core/frame.h"
#include "job/channel.h"

namespace daub {

/// Overlaps decoding, filtering and encoding on three threads, with a few frames between them. Runs once.
class Pipeline {
public:
    /// The next frame, or nothing at the end.
    using Decode = std::function<std::optional<Frame>()>;
    /// What is left to do for one frame once its filtering has been started.
    using Encode = std::function<void()>;
    using Filter = std::function<Encode(Frame)>;

    /// Leaves room for so many frames between the start of their filtering and the end of their encoding.
    explicit Pipeline(int frames_at_once = 1) : filtered_(most_outputs(frames_at_once) - held_by_stages) {}
    static std::size_t most_outputs(int frames_at_once) {
        return std::max<std::size_t>(frames_at_once, queued_frames + held_by_stages);
    }

    /// Filters on the calling thread. An error stops the stages before its own, and is rethrown when those after it
    /// have finished the earlier frames. A stop request stops all, and throws `Cancelled`. Only the destructor waits
    /// for a `decode` under way, so that an input pipe that has stalled cannot keep the caller from removing unfinished
    /// outputs.
    void run(Decode decode, const Filter& filter, std::stop_token stop);

private:
    void decode_all(const Decode& decode);
    void filter_all(const Filter& filter);
    void encode_all();
    /// In the order that frames pass them. A later one's error is about an earlier frame, so it is the one reported.
    enum class Stage { none, decode, filter, encode, whole };
    void run_stage(Stage stage, const std::function<void()>& work);
    void fail_from(Stage stage, const std::exception_ptr& cause);

    // Two frames even out a stage's jitter, and let a GPU copy one frame while it filters another.
    static constexpr std::size_t queued_frames = 2;
    static constexpr std::size_t held_by_stages = 2;

    Channel<Frame> decoded_{queued_frames};
    Channel<Encode> filtered_;
    std::mutex failure_mutex_;
    std::exception_ptr failure_;
    Stage failed_ = Stage::none;
    std::jthread decoder_;  ///< last, so that it is joined before the rest goes
};

}  // namespace daub
