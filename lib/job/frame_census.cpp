#include "job/frame_census.h"

#include "io/av/stored_times.h"
#include "io/image/frame_list.h"
#include "io/input.h"

namespace daub {
namespace {

std::vector<std::int64_t> members(const FrameRange& range, std::int64_t first, std::int64_t last,
                                  const std::string& input) {
    constexpr std::size_t most_frames = 10'000'000;
    std::vector<std::int64_t> numbers;
    for (auto at = range.next_from(first); at && *at <= last; at = range.next_from(*at + 1)) {
        if (numbers.size() == most_frames)
            fail(Fault::input, "{}: spans over {} frames; narrow --frames", input, most_frames);
        numbers.push_back(*at);
    }
    return numbers;
}

bool has_packets(const Input& input) { return input.kind == InputKind::video || input.kind == InputKind::animated_png; }

std::int64_t frames_made_from(std::int64_t number, const StoredTimes& times, const SourceOptions& source) {
    if (number >= std::ssize(times.starts)) return 0;
    if (!source.fps) return 1;
    // A decoder may give the last frame another duration than its packet has.
    return number + 1 == std::ssize(times.starts) ? 0 : times.slots_of(number, *source.fps);
}

}  // namespace

std::vector<std::int64_t> listed_frames(const std::shared_ptr<const Input>& input, const SourceOptions& source) {
    if (input->kind != InputKind::sequence) return members(source.frames, 0, count_frames(input) - 1, input->path);
    const auto& files = input->frames;
    if (source.missing != MissingFrames::skip)
        return members(source.frames, source.frames.first().value_or(files.begin()->first),
                       source.frames.last().value_or(files.rbegin()->first), input->path);
    std::vector<std::int64_t> numbers;
    for (const auto& [number, path] : files) {
        if (source.frames.contains(number)) numbers.push_back(number);
    }
    return numbers;
}

std::vector<std::int64_t> fruitful_frames(const Input& input, const SourceOptions& source,
                                          std::vector<std::int64_t> listed) {
    if (input.kind == InputKind::sequence && source.missing == MissingFrames::skip)
        return check_quietly(input, source).numbers;
    if (!has_packets(input)) return listed;
    const StoredTimes times = read_stored_times(input.path);
    std::erase_if(listed, [&](std::int64_t number) { return frames_made_from(number, times, source) == 0; });
    return listed;
}

std::optional<std::int64_t> count_output_frames(const Job& job) {
    const std::shared_ptr<const Input> input = input_of(job);
    if (job.shard || job.source.salvage || !job.state.load.empty()) return std::nullopt;
    if (input->problem || (input->kind != InputKind::sequence && !has_packets(*input))) return std::nullopt;
    try {
        if (!has_packets(*input))
            return std::ssize(fruitful_frames(*input, job.source, listed_frames(input, job.source)));
        const StoredTimes times = read_stored_times(input->path);
        std::int64_t count = 0;
        for (const std::int64_t number : members(job.source.frames, 0, std::ssize(times.starts) - 1, input->path))
            count += frames_made_from(number, times, job.source);
        return count;
    } catch (const Error&) {
        return std::nullopt;
    }
}

}  // namespace daub
