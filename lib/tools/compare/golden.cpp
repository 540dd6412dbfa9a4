#include "tools/compare/golden.h"

#include <algorithm>

#include "core/suggest.h"
#include "io/color/output_space.h"
#include "io/edit/time_range.h"
#include "io/file_types.h"
#include "io/image/image_reader.h"
#include "io/input.h"
#include "job/options/records.h"
#include "tools/compare/accept.h"

namespace daub {

namespace fs = std::filesystem;
namespace {

constexpr int float_bits = 32;
constexpr int deep_png_bits = 16;

bool reads_floats(const Job& job) {
    const auto input = input_of(job);
    if (input->files.empty() || (input->kind != InputKind::image && input->kind != InputKind::sequence)) return false;
    try {
        // The two usual answers need no decoding.
        const std::string format = image_format_of(input->files.front());
        if (format == "openexr" || format == "png") return format == "openexr";
        return ImageReader(job.source.layer).read(input->files.front()).info.format.sample == SampleType::f32;
    } catch (const Error&) {
        // The job meets the same error, and reports it.
        return false;
    }
}

/// Whether the job's result is linear light, and not a picture for a display.
bool makes_light(const Job& job) {
    const ColorManagement& color = job.source.color;
    if (color.view_after || !color.display.empty() || !color.view.empty() || job.sink.transfer != Transfer::display)
        return false;
    return is_float_output(job.output, job.sink) || job.sink.bit_depth == float_bits || job.keeps_highlights ||
           reads_floats(job);
}

/// A missing or damaged record only costs a failure its explanation.
GoldenRecord record_if_any(const std::string& path, std::vector<std::string>& notes) {
    try {
        if (std::error_code ignored; fs::exists(path, ignored)) return read_golden_record(path);
    } catch (const Error& error) {
        notes.emplace_back(error.what());
    }
    return {};
}

}  // namespace

GoldenFrames::GoldenFrames(const fs::path& folder, const Job& job, const std::vector<std::string>& styles,
                           GoldenFormat format)
    : folder_(folder),
      name_(name_for(job.input, styles)),
      frames_(job.source.fps ? FrameRange() : with_times_as_frames(input_of(job), job.source).frames),
      job_(job) {
    bool is_exr = format == GoldenFormat::exr;
    if (format == GoldenFormat::automatic) {
        const bool is_light = makes_light(job);
        is_exr = has_goldens("exr") || (is_light && !has_goldens("png"));
        clips_light_ = is_light && !is_exr;
    }
    extension_ = is_exr ? "exr" : "png";
    job_.output = pattern_in(scratch_.path(), extension_);
    job_.sink = {.overwrite = job.sink.overwrite,
                 .threads = job.sink.threads,
                 .timecode = job.sink.timecode,
                 .transfer = job.sink.transfer,
                 .effect_only = job.sink.effect_only};
    if (!is_exr && job.sink.bit_depth > 8) job_.sink.bit_depth = deep_png_bits;
    if (is_exr && job.sink.bit_depth >= deep_png_bits) job_.sink.bit_depth = job.sink.bit_depth;
}

std::string GoldenFrames::name_for(const std::string& input, const std::vector<std::string>& styles) {
    std::vector<std::string> stems(styles.size());
    std::ranges::transform(styles, stems.begin(),
                           [](const std::string& style) { return fs::path(style).stem().string(); });
    return plain_file_name(clip_stem(input) + "." + join(stems, "+"));
}

std::string GoldenFrames::pattern_in(const fs::path& folder, const std::string& extension) const {
    return (folder / fmt::format("{}.####.{}", name_, extension)).string();
}

bool GoldenFrames::has_goldens(const std::string& extension, const FrameRange& frames) const {
    return std::ranges::any_of(resolve_input(pattern_in(folder_, extension))->frames,
                               [&](const auto& file) { return frames.contains(file.first); });
}

GoldenOrigin GoldenFrames::origin(const Program& program, Size size) const {
    PixelSettings settings = pixel_settings(job_, program, size);
    std::ranges::move(recorded_options({.job = job_}, Effect::encoding), std::back_inserter(settings));
    // A checkpoint does not depend on this, so its settings leave it out.
    std::vector<std::string> areas(job_.source.protect.size());
    std::ranges::transform(job_.source.protect, areas.begin(), last_name);
    if (!areas.empty()) settings.emplace_back("--protect", join(areas, " + "));
    std::ranges::sort(settings);
    return {.version = DAUB_VERSION, .settings = settings};
}

ClipVerdict GoldenFrames::check(const std::string& test_name, CompareOptions options, const GoldenOrigin& now) const {
    if (!has_goldens(extension_, frames_)) {
        return {test_name, pattern(), "this run",
                fmt::format("there is no golden {}; make it with --update-golden", pattern())};
    }
    options.frames = frames_;
    ClipVerdict verdict = compare_clips(test_name, pattern(), job_.output, options, "this run");
    if (!verdict.passes()) std::ranges::move(explain(verdict, now), std::back_inserter(verdict.notes));
    return verdict;
}

std::vector<std::string> GoldenFrames::explain(const ClipVerdict& verdict, const GoldenOrigin& now) const {
    std::vector<std::string> notes;
    const GoldenRecord record = record_if_any(record_path(), notes);
    const FrameVerdict* failed = verdict.first_failed();
    const auto found = failed != nullptr ? record.find(failed->frame) : record.begin();
    if (found == record.end()) {
        notes.emplace_back("the golden has no record of what made it; --update-golden writes one");
        return notes;
    }
    notes = origin_differences(found->second, now);
    if (notes.empty()) notes.emplace_back("the golden was made by this version with these settings");
    return notes;
}

GoldenFrames::Update GoldenFrames::accept(const GoldenOrigin& now) const {
    Update update{.changes = replace_frames(pattern(), job_.output, frames_, job_.source.threads)};
    std::ranges::move(remove_frames(pattern_in(folder_, extension_ == "exr" ? "png" : "exr"), frames_),
                      std::back_inserter(update.changes));
    std::vector<std::string> unused;
    const GoldenRecord old = record_if_any(record_path(), unused);
    GoldenRecord record;
    const auto goldens = resolve_input(pattern());
    for (const auto& [number, path] : goldens->frames) {
        const auto known = old.find(number);
        // A new daub that changes no pixel leaves version control with nothing to commit.
        const bool is_as_before =
            known != old.end() && known->second.settings == now.settings && update.changes.empty();
        if (frames_.contains(number) && !is_as_before) {
            record[number] = now;
        } else if (known != old.end()) {
            record.insert(*known);
        }
    }
    if (record != old) update.record = record;
    return update;
}

}  // namespace daub
