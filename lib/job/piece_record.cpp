#include "job/piece_record.h"

#include <algorithm>
#include <filesystem>

#include "io/input.h"
#include "job/options/records.h"
#include "job/pixel_settings.h"
#include "job/shards.h"
#include "job/side_files.h"

namespace daub {

std::optional<PieceRecord> piece_record(const Job& job, const Program& program, const SourceInfo& source, Size size) {
    if (!is_one_run(source.frames) || input_of(job)->is_standard_input()) return std::nullopt;
    const std::int64_t first = source.frames.spans().front().first;
    std::error_code no_size;
    const std::uintmax_t bytes = std::filesystem::file_size(job.input, no_size);
    const auto is_companion = [](const TrackInfo& track) { return track.kind == "audio" || track.kind == "subtitle"; };
    // A piece that is only an excerpt may be passed on, and should not give away its maker's folders.
    return PieceRecord{
        .first = first,
        .last = source.frames.last().value_or(first - 1),
        .shard = job.shard.value_or(Shard{0, 0}),
        .settings = piece_settings_hash(job, program, size),
        .input_bytes = no_size ? 0 : bytes,
        .has_sound = std::ranges::any_of(source.tracks, is_companion),
        .is_resampled = job.source.fps.has_value() || job.source.missing == MissingFrames::skip || job.source.salvage,
        .input = job.shard ? job.input : last_name(job.input),
        .side_files = side_files_hash(job, source)};
}

}  // namespace daub
