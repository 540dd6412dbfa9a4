#include "job/shards.h"

#include <algorithm>

#include "io/av/splice.h"
#include "io/file_types.h"
#include "io/frame_rates.h"
#include "io/image/frame_list.h"
#include "io/input.h"
#include "io/output_file.h"
#include "job/frame_census.h"

namespace daub {

namespace {

using Numbers = std::vector<std::int64_t>;

/// The first frame of each of `runs` even runs.
Numbers starts_of(const Numbers& numbers, std::size_t runs) {
    Numbers starts(runs);
    for (std::size_t run = 0; run < runs; ++run) starts[run] = numbers[numbers.size() * run / runs];
    return starts;
}

/// Whether a run of that many frames could give none. Finding out costs a read of the whole input.
bool may_be_barren(const Input& input, const SourceOptions& source, std::size_t length) {
    // As many frames as a codec may reorder, and so lose at the start of a clip.
    constexpr std::size_t most_undecodable = 16;
    constexpr double highest_rate = 1000;
    if (input.kind == InputKind::sequence) return source.missing == MissingFrames::skip;
    const double a_slot = source.fps ? highest_rate / to_double(*source.fps) : 0;
    return static_cast<double>(length) <= most_undecodable + a_slot;
}

/// Even runs of the listed frames, unless one would give no frame. Then they are even runs of those that do.
Numbers choose_starts(const Input& input, const SourceOptions& source, const Numbers& listed, std::size_t count) {
    std::size_t runs = std::min(count, listed.size());
    if (runs == 1 || !may_be_barren(input, source, listed.size() / runs)) return starts_of(listed, runs);
    const Numbers fruitful = fruitful_frames(input, source, listed);
    if (fruitful.empty()) return {listed.front()};
    runs = std::min(runs, fruitful.size());
    Numbers starts = starts_of(listed, runs);
    for (std::size_t run = 0; run < runs; ++run) {
        const auto first = std::ranges::lower_bound(fruitful, starts[run]);
        if (first != fruitful.end() && (run + 1 == runs || *first < starts[run + 1])) continue;
        starts = starts_of(fruitful, runs);
        starts.front() = listed.front();
        break;
    }
    return starts;
}

}  // namespace

bool is_one_run(const FrameRange& range) {
    const auto& spans = range.spans();
    return spans.size() == 1 && (spans[0].step == 1 || spans[0].first == spans[0].last);
}

std::vector<FrameRange> split_frames(const std::shared_ptr<const Input>& input, const SourceOptions& source,
                                     int count) {
    if (input->kind == InputKind::stream || input->kind == InputKind::folder)
        fail(Fault::usage, "{}: only a file or a sequence can be split; name one", input->name);
    input->check();
    const bool is_sequence = input->kind == InputKind::sequence;
    const Numbers listed = listed_frames(input, source);
    if (listed.empty()) fail(Fault::input, "{}: holds none of the frames asked for; check --frames", input->path);
    const Numbers starts = choose_starts(*input, source, listed, count);
    if (is_sequence && source.missing == MissingFrames::error) check_same_size(*input, source, starts);
    std::vector<FrameRange> ranges;
    ranges.reserve(starts.size());
    // Each begins where the one before ends, also across a gap, so that a join can tell a gap from a lost piece.
    std::int64_t first = starts.front();
    for (const std::int64_t next : std::span(starts).subspan(1)) {
        const std::int64_t last = *std::prev(std::ranges::lower_bound(listed, next));
        ranges.push_back(source.frames.clipped(std::exchange(first, last + 1), last));
    }
    ranges.push_back(source.frames.clipped(first, is_sequence ? std::optional(listed.back()) : std::nullopt));
    return ranges;
}

void check_joinable(const Job& job) {
    if (job.tracks_only) return;
    if (job.output == "null" || job.output == "-" || has_image_extension(job.output) || is_stream(job.output)) return;
    check_spliceable(job.output, job.sink);
    if (!job.source.frames.is_all() && !is_one_run(job.source.frames)) {
        fail(Fault::usage, "{}: only one unbroken range of --frames can be joined; write a sequence instead",
             job.output);
    }
}

}  // namespace daub
