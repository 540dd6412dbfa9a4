#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/path_pattern.h"
#include "io/source.h"

namespace daub {

/// Whether `output` has the name of `file`, the extension aside.
bool keeps_own_name(const std::string& file, const std::string& output);

/// Nothing if `output` is one file. A still that keeps its own name is one, even if that name is `a#.png`.
std::optional<PathPattern> output_pattern(const std::string& output, const SourceInfo& source);

/// The files that writing `source` to `output` would create or replace. A video's length is not known in advance, so
/// for a video written as a sequence these are only the frames that exist already.
std::vector<std::string> output_files(const std::string& output, const SourceInfo& source);

}  // namespace daub
