#include "job/resume.h"

#include <algorithm>
#include <filesystem>

#include "media/catalog.h"
#include "media/file_types.h"
#include "media/output_file.h"

namespace daub {
namespace {

/// A file takes its final name only when whole, so one that exists is finished.
bool is_finished(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && !is_stream(path);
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
    return job.sink.skip_existing && job.output != "-" && job.output != "null" && is_finished(job.output);
}

KeptFrames::KeptFrames(const Job& job, const SourceInfo& source) {
    if (job.sink.skip_existing && has_image_extension(job.output)) pattern_ = PathPattern::parse(job.output);
    if (!pattern_) return;
    count_ = std::ranges::count_if(output_files(job.output, source), is_finished);
    is_everything_ = source.kind != MediaKind::video && count_ == std::ssize(source.numbers);
}

bool KeptFrames::contains(std::int64_t number) const { return pattern_ && is_finished(pattern_->path(number)); }

}  // namespace daub
