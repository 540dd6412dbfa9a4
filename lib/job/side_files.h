#pragma once

#include <optional>
#include <string>
#include <vector>

#include "job/pixel_settings.h"

namespace daub {

/// The mattes, passes, masks, cameras, scenes and colour configurations that a job reads beside its input, as paths or
/// patterns. The style's own files are not among them.
std::vector<std::string> side_files(const Job& job, const SourceInfo& source);

/// A description with nothing but the side files that the job's options name, for use before its input is open.
SourceInfo named_side_files(const Job& job);

/// 16 hex digits that stand for the content of a file or a sequence, and for no name or date. Nothing if it is not
/// there. So that the cost is bounded, a very long one counts by its length and by samples from all along it.
std::optional<std::string> content_digest(const std::string& path);

/// A line for each side file, with its digest. With `last_frame`, a sequence counts only as far as that frame of the
/// input, so that later files may still be added or mended.
PixelSettings side_file_settings(const Job& job, const SourceInfo& source, std::optional<std::int64_t> last_frame);

/// Of all those lines, for whole sequences. 0 if there are none.
std::uint64_t side_files_hash(const Job& job, const SourceInfo& source);

/// Throws an input error if one of `job.expected_files` has changed.
void check_expected_files(const Job& job);

}  // namespace daub
