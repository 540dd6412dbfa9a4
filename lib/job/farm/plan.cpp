#include "job/farm/plan.h"

#include <algorithm>
#include <filesystem>

#include "engine/chain/program_data.h"
#include "io/av/video_sink.h"
#include "io/color/output_space.h"
#include "io/file_types.h"
#include "io/image/exr_delivery.h"
#include "io/input.h"
#include "io/output_file.h"
#include "io/output_paths.h"
#include "job/delivery_plan.h"
#include "job/job_source.h"
#include "job/matte_use.h"
#include "job/memory_estimate.h"
#include "job/output_size.h"
#include "job/path_clash.h"
#include "job/program_traits.h"
#include "job/shards.h"

namespace daub {

namespace {

using Target = FarmPlan::Target;

Target target_of(const std::string& output) {
    if (output == "null") return Target::nothing;
    if (has_image_extension(output) && PathPattern::parse(output)) return Target::sequence;
    const std::string extension = extension_of(output);
    if (extension == "mp4" || extension == "mkv" || extension == "mov" || extension == "webm") return Target::video;
    fail(Fault::usage,
         "{}: pieces cannot be made into this; write a sequence such as out.####.png, or .mp4, .mkv, .mov or .webm",
         output);
}

void check_outputs(const Job& job, const SourceInfo& source, Size size, Target target) {
    if (job.hashes_path == "-") fail(Fault::usage, "a farm has no standard output for --hashes; name a file");
    for (const std::string& path : job.dump_paths) {
        if (!has_image_extension(path) || !PathPattern::parse(path))
            fail(Fault::usage, "{}: pieces cannot share one dump; use a pattern such as dump.####.exr", path);
    }
    SinkOptions quiet = job.sink;
    quiet.notify = [](const std::string&) {};
    const OutputSpace space(job.source.color, source, job.output, quiet);
    if (quiet.keeps_aovs) check_aovs_can_be_kept(job.output, source, size, quiet);
    if (target == Target::video) check_video_codec(job.output, job.sink);
    check_joinable(job);
    std::vector<std::string> files = output_files(job.output, source);
    for (const std::string& path : job.dump_paths)
        std::ranges::move(output_files(path, source), std::back_inserter(files));
    if (!job.hashes_path.empty()) files.push_back(job.hashes_path);
    for (const std::string& path : files) {
        // Opening a file without committing it raises the error that writing it would.
        const bool is_single = path == job.output || path == job.hashes_path;
        if (std::error_code ignored; is_single || std::filesystem::exists(path, ignored))
            const OutputFile trial(path, job.sink.overwrite || job.sink.skip_existing);
    }
}

/// The frames after which checkpoints are needed: those before the pieces, and enough more to share out the frames
/// before the first piece, which --frames may put deep into the clip.
std::vector<std::int64_t> checkpoint_frames(const Job& job, const std::vector<FrameRange>& ranges) {
    const std::int64_t clip_start = job.resolved->first_number();
    const std::int64_t first = ranges.front().first().value_or(clip_start);
    std::vector<std::int64_t> frames;
    if (first > clip_start) {
        SourceOptions earlier = job.source;
        earlier.frames = FrameRange::of({{clip_start, first - 1, 1}});
        const std::int64_t piece_length = ranges.front().last().value_or(first) - first + 1;
        const std::int64_t count = std::min((first - clip_start - 1) / piece_length + 1, std::ssize(ranges));
        for (const FrameRange& range : split_frames(job.resolved, earlier, static_cast<int>(count)))
            frames.push_back(range.last().value_or(first - 1));
        frames.back() = first - 1;
    }
    for (const FrameRange& range : std::span(ranges).subspan(1)) frames.push_back(range.first().value_or(0) - 1);
    if (!frames.empty()) frames.insert(frames.begin(), clip_start - 1);
    return frames;
}

void plan_analyses(const Job& job, const std::vector<FrameRange>& ranges, FarmPlan& plan) {
    const std::vector<std::int64_t> ends = checkpoint_frames(job, ranges);
    for (std::size_t index = 1; index < ends.size(); ++index)
        plan.analyses.push_back({ends[index - 1] + 1, ends[index], 1});
    const int before_pieces = static_cast<int>(plan.analyses.size()) - (plan.pieces - 1);
    for (int piece = 0; piece < plan.pieces; ++piece) plan.starts_from[piece] = before_pieces + piece;
}

std::map<int, std::size_t> memory_by_threads(Job job, const Program& program, const SourceInfo& source, Size size) {
    // Pieces load a checkpoint, and analyses hold as much.
    if (program.remembers()) job.state.load = job.state.save = "checkpoint";
    constexpr int most_threads = 256;
    std::map<int, std::size_t> bytes;
    for (int threads = 1; threads <= most_threads; threads *= 2) {
        const int used = job.source.threads > 0 ? job.source.threads : threads;
        bytes[threads] = estimate_memory(job, program, source, size, used).total();
    }
    return bytes;
}

}  // namespace

FarmPlan plan_farm(const FarmJob& farm, const Program& program, const Notify& notify) {
    const Job job = completed(farm.job, program, nullptr, notify);
    const Target target = target_of(job.output);
    const std::vector<FrameRange> ranges = split_frames(job.resolved, job.source, farm.shards);
    check_delivery(job, program);
    SourceOptions reading = source_options_for(job, program);
    reading.notify = notify;
    std::unique_ptr<Source> opened = open_input(job.resolved, reading);
    SourceInfo source = opened->info();
    const Size size = output_size(job.size, edited(std::move(opened), job, program, reading)->info().size);
    source.side_files.insert(source.side_files.end(), program.clips.begin(), program.clips.end());
    refuse_path_clashes(job, source, style_files(program));
    check_outputs(job, source, size, target);
    if (std::ssize(ranges) < farm.shards)
        notify(fmt::format("{}: has too few frames for {} pieces, so there are {}", job.input, farm.shards,
                           ranges.size()));

    FarmPlan plan{.target = target,
                  .pieces = static_cast<int>(ranges.size()),
                  .tracks = is_tracked(job, program),
                  .has_join_step = target == Target::video || !job.hashes_path.empty(),
                  .starts_from = std::vector<int>(ranges.size()),
                  .source = source,
                  .memory = memory_by_threads(job, program, source, size)};
    if (program.remembers() && plan.pieces > 1 && !job.state.warmup) plan_analyses(job, ranges, plan);
    return plan;
}

}  // namespace daub
