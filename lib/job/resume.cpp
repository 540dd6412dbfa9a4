#include "job/resume.h"

#include <algorithm>
#include <filesystem>

#include "io/file_types.h"
#include "io/output_file.h"
#include "io/output_paths.h"
#include "io/whole_files.h"
#include "job/frame_census.h"

namespace daub {
namespace {

/// A file takes its final name only when whole, but a crash, a full disk or a copy can still cut it short.
bool is_finished(const std::string& path, const Job& job) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && !is_stream(path) &&
           !is_cut_short(path, [&] { return count_output_frames(job); });
}

}  // namespace

void check_resumable(const Job& job) {
    if (!job.sink.skip_existing) return;
    if (job.sink.overwrite) fail(Fault::usage, "--skip-existing keeps what --overwrite replaces; give one of them");
    if (!job.hashes_path.empty() || !job.dump_paths.empty()) {
        fail(Fault::usage,
             "--hashes and --dump would lack the frames that --skip-existing skips; make them with -o null");
    }
}

bool is_already_written(const Job& job) {
    return job.sink.skip_existing && job.output != "-" && job.output != "null" && is_finished(job.output, job);
}

KeptFrames::KeptFrames(const Job& job, const SourceInfo& source) {
    if (job.sink.skip_existing && has_image_extension(job.output)) pattern_ = PathPattern::parse(job.output);
    if (!pattern_) return;
    for (std::string& path : output_files(job.output, source)) {
        if (is_finished(path, job)) files_.insert(std::move(path));
    }
    is_everything_ = source.kind != MediaKind::video && count() == std::ssize(source.numbers);
}

bool KeptFrames::contains(std::int64_t number) const { return pattern_ && files_.contains(pattern_->path(number)); }

}  // namespace daub
