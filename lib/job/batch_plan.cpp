#include "job/batch_plan.h"

#include <algorithm>
#include <filesystem>

#include "io/av/video_sink.h"
#include "io/catalog.h"
#include "io/file_types.h"
#include "io/image/image_writer.h"
#include "io/output_file.h"
#include "io/output_paths.h"
#include "job/output_name.h"
#include "job/resume.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

bool is_folder(const std::string& path) {
    std::error_code ignored;
    return path != "-" && fs::is_directory(path, ignored);
}

/// A bare word names a new folder only when one is expected; otherwise it is more likely a forgotten extension.
bool names_folder(const std::string& output, bool expected) {
    if (output == "-" || output == "null") return false;
    if (output.ends_with('/') || is_folder(output)) return true;
    return expected && !has_image_extension(output) && !has_video_extension(output) && !is_stream(output);
}

bool is_sequence(const std::string& input) { return !is_folder(input) && PathPattern::parse(input); }

std::vector<Clip> clips_of(const std::string& input, const SourceOptions& options, const Notify& notify,
                           const FolderSearch& search) {
    if (input == "-") fail(Fault::usage, "standard input has no name to keep; run it alone, with a file as -o");
    if (search.each_file && is_sequence(input)) {
        const auto sequence = resolve_input(input);
        sequence->check();
        std::vector<Clip> stills;
        for (const auto& [number, path] : sequence->frames) {
            if (options.frames.contains(number)) stills.push_back({path, MediaKind::image});
        }
        if (stills.empty()) fail(Fault::input, "{}: --frames names none of its frames", input);
        return stills;
    }
    if (!is_folder(input)) return {{input}};
    try {
        return list_captures(input, options, notify, search);
    } catch (const Error&) {
        if (search.recursive) throw;
        // Its job meets the same error, and then the other inputs go on.
        return {{input}};
    }
}

/// `b` for `a/b/`, and for `.` in there.
fs::path own_name(const std::string& folder) {
    return (fs::absolute(folder) / "").lexically_normal().parent_path().filename();
}

void place_in_folder(Job& job, const std::string& folder, const std::string& extension) {
    job.output = (fs::path(folder) / output_name(*job.resolved, extension)).string();
    // A new `a#.png` has nothing to skip, and must not be taken for done because `a0000.png` is there.
    if (!job.resolved->pattern && keeps_own_name(job.input, job.output) && PathPattern::parse(job.output))
        job.sink.skip_existing = false;
}

/// A codec that suits no output is a fault of the command, so it is said once.
void refuse_useless_codec(const std::vector<Job>& jobs) {
    std::optional<Error> refusal;
    for (const Job& job : jobs) {
        const bool is_image = has_image_extension(job.output);
        try {
            (is_image ? refuse_video_options : check_video_codec)(job.output, job.sink);
            return;
        } catch (const Error& error) {
            // A video's error says more: it suggests a codec.
            if (!refusal || !is_image) refusal = error;
        }
    }
    if (refusal) throw Error(*refusal);
}

Batch plan_one(const std::vector<std::string>& inputs, Job job, const std::string& format) {
    if (inputs.size() != 1) {
        fail(Fault::usage, "{}: cannot hold {} inputs; give -o a folder, or write a sequence as one pattern",
             job.output, inputs.size());
    }
    if (!format.empty())
        fail(Fault::usage, "{}: --format is for an output folder; drop it or name a folder", job.output);
    job.input = inputs.front();
    job.resolved = resolve_input(job.input);
    return {.jobs = {std::move(job)}, .subfolders = {""}};
}

}  // namespace

Batch plan_batch(const std::vector<std::string>& inputs, const Job& model, const std::string& format,
                 const Notify& notify, FolderSearch search) {
    check_resumable(model);
    const auto folders = std::ranges::count_if(inputs, is_folder);
    if (search.recursive && folders == 0) notify("--recursive has no effect, as no input is a folder");
    const bool may_be_many =
        inputs.size() > 1 || folders > 0 || (search.each_file && std::ranges::any_of(inputs, is_sequence));
    const bool to_folder = names_folder(model.output, may_be_many || !format.empty());
    if (!to_folder && !(may_be_many && model.output == "null")) {
        if (may_be_many && (search.recursive || search.each_file))
            fail(Fault::usage, "{}: cannot hold what --recursive or --each-file finds; give -o a folder", model.output);
        return plan_one(inputs, model, format);
    }

    const std::string extension = format.empty() ? "" : writable_extension(format);
    Batch batch{.folder = to_folder ? model.output : "", .is_listed = may_be_many};
    search.avoided.push_back(batch.folder);
    for (const std::string& input : inputs) {
        // Several trees may hold the same names.
        const fs::path tree = search.recursive && folders > 1 && is_folder(input) ? own_name(input) : "";
        for (const Clip& clip : clips_of(input, model.source, notify, search)) {
            Job& job = batch.jobs.emplace_back(model);
            job.input = clip.input;
            job.resolved = resolve_input(clip.input);
            // The range has picked the files, and a still has no number.
            if (search.each_file && is_sequence(input)) job.source.frames = {};
            const fs::path subfolder = batch.subfolders.emplace_back((tree / clip.subfolder).string());
            if (to_folder) place_in_folder(job, (batch.folder / subfolder).string(), extension);
        }
    }
    if (batch.jobs.size() > 1 && (!model.hashes_path.empty() || !model.dump_paths.empty())) {
        fail(Fault::usage, "--hashes and --dump describe one input, and there are {}; run each on its own",
             batch.jobs.size());
    }
    if (batch.jobs.size() > 1 && (!model.state.load.empty() || !model.state.save.empty())) {
        fail(Fault::usage, "a checkpoint belongs to one input, and there are {}; run each on its own",
             batch.jobs.size());
    }
    if (to_folder) refuse_useless_codec(batch.jobs);
    return batch;
}

}  // namespace daub
